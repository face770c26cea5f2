import {
  allVariables, type Bgp, build, existsPatternsOf, type Expression, expressionsOf, expressionVariables, functionNameOf, inputsOf, inScope,
  mapChildren, mapExpressions, matchesZeroLength, type Operation, type Path, type PathSymbol, type RenamedOperation, withLegalNames,
} from '@comunica-lateral/algebra-lateral/internal';
import type * as RDF from '@rdfjs/types';

type Fresh = (hint: string) => RDF.Variable;

function hasChoice(path: PathSymbol): boolean {
  return path.type === 'alt' || path.type === 'nps' || (path.type === 'seq' && path.input.some(hasChoice)) ||
    (path.type === 'inv' && hasChoice(path.path));
}

/** Some servers give a match of `:p|:q` or `!:p` once, though two properties have it. They get the same as patterns. */
function spellOut(path: Path, fresh: Fresh): Operation {
  const { subject, predicate, object, graph } = path;
  const between = (from: RDF.Term, step: PathSymbol, to: RDF.Term): Operation =>
    spellOut({ ...path, subject: from, predicate: step, object: to }, fresh);
  switch (predicate.type) {
    case 'link':
      return { type: 'bgp', patterns: [build.pattern(subject, predicate.iri, object, graph)] };
    case 'inv':
      return between(object, predicate.path, subject);
    case 'alt':
      return { type: 'union', input: predicate.input.map(option => between(subject, option, object)) };
    case 'seq': {
      const stops = [subject, ...predicate.input.slice(1).map(() => fresh('stop')), object];
      return build.join(...predicate.input.map((step, position) => between(stops[position], step, stops[position + 1])));
    }
    case 'nps': {
      const verb = fresh('verb');
      const isOther = build.operator('notin', ...[verb, ...predicate.iris].map(build.term));
      return build.filter({ type: 'bgp', patterns: [build.pattern(subject, verb, object, graph)] }, isOther);
    }
    default:
      return path;
  }
}

/** Blazegraph does not notice if a triple's predicate is also its object. */
function withOwnVerbs({ patterns }: Bgp, fresh: Fresh): Operation {
  const conditions: Expression[] = [];
  const input: Bgp = {
    type: 'bgp',
    patterns: patterns.map((pattern) => {
      const { subject, predicate, object } = pattern;
      if (predicate.termType !== 'Variable' || !(predicate.equals(subject) || predicate.equals(object))) {
        return pattern;
      }
      const verb = fresh('verb');
      conditions.push(build.operator('sameterm', build.term(verb), build.term(predicate)));
      return { ...pattern, predicate: verb };
    }),
  };
  return conditions.reduce<Operation>((all, condition) => build.filter(all, condition), input);
}

/**
 * Whether an operation, with a row written into it, has a path with nothing to start from or reads a variable that nothing
 * binds. Servers fail on those, or give other rows.
 */
export function hasUnboundInputs(operation: Operation, isBound: (name: string) => boolean = () => false): boolean {
  if (operation.type === 'path') {
    return matchesZeroLength(operation.predicate) &&
      [operation.subject, operation.object].every(end => end.termType === 'Variable' && !isBound(end.value));
  }
  const inputs = operation.type === 'service' ? [] : inputsOf(operation);
  const givers = (position: number): Operation[] =>
    operation.type === 'join' ? inputs.filter(({ type }) => type !== 'path') : operation.type === 'union' ? [] : inputs.slice(0, position);
  const isGiven = (name: string): boolean => isBound(name) || inputs.some(input => inScope(input).has(name));
  return inputs.some((input, position) =>
    hasUnboundInputs(input, name => isBound(name) || givers(position).some(giver => giver !== input && inScope(giver).has(name)))) ||
    !expressionVariables(expressionsOf(operation)).every(isGiven) ||
    existsPatternsOf(operation).some(pattern => hasUnboundInputs(pattern, isGiven));
}

/** An operation as it is sent. Blank node labels may not repeat across a request's branches, and NOW is one instant across all requests. */
export function toPortable(root: Operation, now: RDF.Literal): RenamedOperation {
  const fresh = build.freshVariables(allVariables(root));
  function walk(operation: Operation): Operation {
    if (operation.type === 'path' && hasChoice(operation.predicate)) {
      return spellOut(operation, fresh);
    }
    return operation.type === 'bgp' ?
      withOwnVerbs(operation, fresh) :
      mapExpressions(mapChildren(operation, walk), part => functionNameOf(part) === 'now' ? build.term(now) : undefined);
  }
  return withLegalNames(walk(root));
}
