import type { Lateral, Operation, Service } from './algebra';
import { DF, join, UNIT } from './build';
import { isLateralKeyword } from './limits';
import { injectableVariables, allVariables, inScope } from './scope';
import { flatten, mapChildren } from './traverse';

// Jena's `SERVICE <loop:>`: a LATERAL whose row reaches variables whatever their scope.

/** Options, each with its colon, of which one is `loop`. */
const LOOP = /^(?:[a-z][\w+-]*:){0,8}?loop(?:\+[\w-]*)?(?::|$)/u;
const TARGET = /^(?:[a-z][a-z\d+.-]*:\/|urn:)/iu;
/** They only say how Jena fetches, which our batches and cache decide for themselves. */
const OPTIONS = /^(?:loop|bulk(?:\+\d+)?|cache(?:\+default)?)$/u;
const SELF = 'urn:x-arq:self';

function isLoop(operation: Operation): operation is Service {
  return operation.type === 'service' && operation.name.termType === 'NamedNode' && LOOP.test(operation.name.value) &&
    !TARGET.test(operation.name.value);
}

export function hasLoop(operation: Operation): boolean {
  return flatten(operation).some(isLoop);
}

/** Whether a text has LATERAL or LET, or may have a loop. `tokenize` is only called if it has such letters. */
export function mentionsExtension(text: string, tokenize: (text: string) => string[]): boolean {
  try {
    return /lateral|(?<![a-z])let\s*[(#]|loop[:+>]/iu.test(text) &&
      tokenize(text).some(token => isLateralKeyword(token) || /^let$/iu.test(token) || (token.startsWith('<') && LOOP.test(token.slice(1, -1))));
  } catch {
    // A token too long for the stack. The parser reports it.
    return true;
  }
}

/** What a loop evaluates for each row: its pattern, at the endpoint after the options if there is one. */
function bodyOf(service: Service): Operation {
  let rest = service.name.value;
  while (rest && !TARGET.test(rest)) {
    const [option] = rest.split(':');
    if (!OPTIONS.test(option)) {
      throw new SyntaxError(`SERVICE <${service.name.value}> has the option "${option}", which this engine lacks. It has loop, bulk, bulk+N and cache.`);
    }
    rest = rest.slice(option.length + 1);
  }
  return rest && rest !== SELF ? { ...service, name: DF.namedNode(rest) } : service.input;
}

function loop(left: Operation, right: Operation): Lateral {
  return { type: 'lateral', input: [left, right], loop: true };
}

/** As in Jena, the left side is what the SERVICE is joined with, or what it is OPTIONAL to. */
function toLateral(operation: Operation): Operation {
  if (isLoop(operation)) {
    return loop(UNIT, toLateral(bodyOf(operation)));
  }
  if (operation.type === 'join' && operation.input.some(isLoop)) {
    return operation.input.reduce((left: Operation, operand) =>
      isLoop(operand) ? loop(left, toLateral(bodyOf(operand))) : join(left, toLateral(operand)), UNIT);
  }
  if (operation.type === 'leftjoin' && isLoop(operation.input[1])) {
    return loop(toLateral(operation.input[0]), mapChildren({ ...operation, input: [UNIT, bodyOf(operation.input[1])] }, toLateral));
  }
  return mapChildren(operation, toLateral);
}

/** `injected` has the variables that a row may bind here, and `open` those of them that a loop lets into any sub-select. */
function admit(operation: Operation, injected: ReadonlySet<string>, open: ReadonlySet<string>): Operation {
  if (operation.type === 'lateral') {
    const [left, right] = operation.input;
    const all = inScope(left, new Set(injected));
    return { ...operation, input: [admit(left, injected, open), admit(right, all, operation.loop ? all : open)] };
  }
  if (operation.type !== 'project') {
    return mapChildren(operation, child => admit(child, injected, open));
  }
  const projected = injectableVariables(operation);
  const admits = open.size > 0 ? [...allVariables(operation.input)].filter(name => open.has(name) && !projected.includes(name)) : [];
  const input = admit(operation.input, new Set([...projected.filter(name => injected.has(name)), ...admits]), open);
  return { ...operation, input, ...admits.length > 0 && { admits: admits.map(name => DF.variable(name)) } };
}

/** Turns each loop into the lateral node. */
export function expandLoops(operation: Operation): Operation {
  return hasLoop(operation) ? admit(toLateral(operation), new Set(), new Set()) : operation;
}
