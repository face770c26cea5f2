// Rewrites Jena's `SERVICE <loop:>` to a lateral node, and drops Jena's other options from the IRI of a SERVICE.
// A loop is a LATERAL whose left row also reaches the variables that a sub-select does not project.
import type { Lateral, Operation, Service } from './algebra';
import { DF, join, UNIT } from './build';
import { isLateralKeyword } from './limits';
import { allVariables, injectableVariables, inScope } from './scope';
import { flatten, mapChildren } from './traverse';

/** An IRI that starts with options separated by colons, of which one is `loop`: `loop:` or `cache:loop:bulk+10:http://…`. */
const LOOP_IRI = /^(?:[a-z][\w+-]*:){0,8}?loop(?:\+[\w-]*)?(?::|$)/u;
/** The start of an endpoint's own IRI, which ends the list of options. */
const ENDPOINT_IRI = /^(?:[a-z][a-z\d+.-]*:\/|urn:)/iu;
/** An IRI that starts with one of Jena's other options, such as `cache:` or `bulk+10:http://…`. */
const OPTIONS_IRI = /^(?:bulk|cache|concurrent)(?:\+[\w-]*)?:/u;
/** All but `loop` are accepted and ignored. They say how Jena fetches, and the evaluator has its own batches, cache and concurrency. */
const SUPPORTED_OPTION = /^(?:loop|bulk(?:\+\d+)?|cache(?:\+(?:default|off))?|concurrent(?:\+\d+(?:-\d+)?)?)$/u;
/** Jena's name for the dataset of the query itself. */
const SELF = 'urn:x-arq:self';

function isLoop(operation: Operation): operation is Service {
  return operation.type === 'service' && operation.name.termType === 'NamedNode' && LOOP_IRI.test(operation.name.value) &&
    !ENDPOINT_IRI.test(operation.name.value);
}

export function hasLoop(operation: Operation): boolean {
  return flatten(operation).some(isLoop);
}

function isExtensionToken(token: string): boolean {
  return isLateralKeyword(token) || /^let$/iu.test(token) || (token.startsWith('<') && LOOP_IRI.test(token.slice(1, -1)));
}

/** Whether a text has LATERAL or LET, or an IRI that may be a loop's. The slower `tokenize` only runs if the text has such a word. */
export function mentionsExtension(text: string, tokenize: (text: string) => string[]): boolean {
  try {
    return /lateral|(?<![a-z])let\s*[(#]|loop[:+>]/iu.test(text) && tokenize(text).some(isExtensionToken);
  } catch {
    // The lexer has overflowed the stack on a very long token. Our parser takes the text, and reports that as a syntax error.
    return true;
  }
}

/** A SERVICE without its options: its pattern, at the endpoint after the options if there is one. */
function bodyOf(service: Service): Operation {
  let rest = service.name.value;
  while (rest && !ENDPOINT_IRI.test(rest)) {
    const [option] = rest.split(':');
    if (!SUPPORTED_OPTION.test(option)) {
      throw new SyntaxError(`SERVICE <${service.name.value}> has the option "${option}", which this engine lacks. ` +
        'It has loop, bulk, bulk+N, cache, cache+off, concurrent and concurrent+N.');
    }
    rest = rest.slice(option.length + 1);
  }
  return rest && rest !== SELF ? { ...service, name: DF.namedNode(rest) } : service.input;
}

function createLoop(left: Operation, right: Operation): Lateral {
  return { type: 'lateral', input: [left, right], loop: true };
}

/** Replaces each loop by a lateral node. As in Jena, the left side is what precedes the SERVICE in its join, or precedes its OPTIONAL. */
function toLateral(operation: Operation): Operation {
  if (isLoop(operation)) {
    return createLoop(UNIT, toLateral(bodyOf(operation)));
  }
  if (operation.type === 'join' && operation.input.some(isLoop)) {
    return operation.input.reduce((left: Operation, operand) =>
      isLoop(operand) ? createLoop(left, toLateral(bodyOf(operand))) : join(left, toLateral(operand)), UNIT);
  }
  if (operation.type === 'leftjoin' && isLoop(operation.input[1])) {
    return createLoop(toLateral(operation.input[0]), mapChildren({ ...operation, input: [UNIT, bodyOf(operation.input[1])] }, toLateral));
  }
  return mapChildren(operation, toLateral);
}

/** Drops the options of each SERVICE that is no loop. `SERVICE <cache:> { … }` becomes the plain group `{ … }`. */
function dropOptions(operation: Operation): Operation {
  const hasOptions = operation.type === 'service' && operation.name.termType === 'NamedNode' && OPTIONS_IRI.test(operation.name.value);
  return hasOptions ? dropOptions(bodyOf(operation)) : mapChildren(operation, dropOptions);
}

/**
 * Sets `admits` on each sub-select inside a loop: the left variables that it uses without projecting them.
 * @param injected The variables that an injected row may bind at this operation.
 * @param fromLoop The variables that an enclosing loop injects into every sub-select.
 */
function admitLoopVariables(operation: Operation, injected: ReadonlySet<string>, fromLoop: ReadonlySet<string>): Operation {
  if (operation.type === 'lateral') {
    const [left, right] = operation.input;
    const all = inScope(left, new Set(injected));
    return {
      ...operation,
      input: [admitLoopVariables(left, injected, fromLoop), admitLoopVariables(right, all, operation.loop ? all : fromLoop)],
    };
  }
  if (operation.type !== 'project') {
    return mapChildren(operation, child => admitLoopVariables(child, injected, fromLoop));
  }
  const projected = injectableVariables(operation);
  const admits = fromLoop.size > 0 ?
    [...allVariables(operation.input)].filter(name => fromLoop.has(name) && !projected.includes(name)) :
    [];
  const input = admitLoopVariables(operation.input, new Set([...projected.filter(name => injected.has(name)), ...admits]), fromLoop);
  return { ...operation, input, ...admits.length > 0 && { admits: admits.map(name => DF.variable(name)) } };
}

/**
 * Turns each loop into a lateral node, and drops the options of any other SERVICE.
 *
 *     before: ?s a :T SERVICE <loop:http://e/> { SELECT ?o { ?s :p ?o } }
 *     after:  ?s a :T LATERAL { SERVICE <http://e/> { SELECT ?o { ?s :p ?o } } }
 *
 * The lateral node gets `loop: true`, and the sub-select gets `admits: [?s]`, so that `?s` is injected into it.
 */
export function expandLoops(operation: Operation): Operation {
  return hasLoop(operation) ? admitLoopVariables(dropOptions(toLateral(operation)), new Set(), new Set()) : dropOptions(operation);
}
