// Finds what tells whether a `*`, `/`, SUM or AVG gets durations. Most servers cannot compute those, and give no error.
import type { Expression, Operation } from './algebra';
import { DF, pattern, term } from './build';
import { isWritable } from './printing/term';
import { expressionsOf, functionNameOf, ownPatternsOf, predicateIrisOf } from './traverse';

/** What a value may come from: an expression, or the IRI of a predicate whose object it is. */
export type Origin = Expression | string;

const SCALING = new Set(['*', '/', 'sum', 'avg']);
/** The calls whose result is a duration or a date only if an argument is one, or names such a datatype. */
const TRANSPARENT = new Set([...SCALING, '+', '-', 'if', 'coalesce', 'strdt', 'min', 'max', 'sample', 'median', 'mode']);

/** These match a datatype, and what {@link typeHintOf} gives. */
export const DURATION_HINT: RegExp = /^timezone$|#(?:(?:dayTime|yearMonth)?[dD]uration|timezone-from-\w+)$/u;
export const MOMENT_HINT: RegExp = /^(?:now|adjust)$|#(?:date|dateTime|dateTimeStamp|time|now)$/u;

const nameOf = (part: Expression): string => part.subType === 'aggregate' ? part.aggregator : functionNameOf(part) ?? '';

/** What an expression itself says of its type: a literal's datatype, an IRI, or the name of its function. */
export function typeHintOf(part: Expression): string {
  if (part.subType !== 'term') {
    return nameOf(part);
  }
  return part.term.termType === 'Literal' ? part.term.datatype.value : part.term.termType === 'NamedNode' ? part.term.value : '';
}

/** The origins of each variable. A predicate that is a variable is taken for any IRI that an expression or a VALUES has. */
function originsIn(operations: Operation[]): Map<string, Origin[]> {
  const origins = new Map<string, Origin[]>();
  const add = (name: string, origin: Origin): unknown => (origins.get(name) ?? origins.set(name, []).get(name)!).push(origin);
  const iris = operations.flatMap(expressionsOf).flatMap(part => part.subType === 'term' && part.term.termType === 'NamedNode' ? part.term.value : []);
  const patterns = operations.flatMap(ownPatternsOf);
  for (const operation of operations) {
    if (operation.type === 'path') {
      predicateIrisOf(operation).forEach(iri => [operation.subject, operation.object].forEach(end => add(end.value, iri)));
    } else if (operation.type === 'extend') {
      add(operation.variable.value, operation.expression);
    } else if (operation.type === 'group') {
      operation.aggregates.forEach(aggregate => add(aggregate.variable.value, aggregate));
    } else if (operation.type === 'values') {
      operation.bindings.forEach(row => Object.entries(row).forEach(([name, value]) => value && add(name, term(value))));
    }
  }
  for (const { predicate, object } of patterns.filter(pattern => pattern.object.termType === 'Variable')) {
    const listed = (origins.get(predicate.value) ?? []).flatMap(each => typeof each !== 'string' && each.subType === 'term' ? each.term.value : []);
    (predicate.termType === 'Variable' ? [...listed, ...iris] : [predicate.value]).forEach(iri => add(object.value, iri));
  }
  return origins;
}

/** For each such call in some operations: the call, and all that its result is computed from, as far as a type carries over. */
export function scalingOriginsIn(operations: Operation[]): Origin[][] {
  const calls = operations.flatMap(expressionsOf).filter(part => SCALING.has(nameOf(part)));
  const origins = originsIn(calls.length > 0 ? operations : []);
  return calls.map((call) => {
    const found = new Set<Origin>([call]);
    for (const part of found) {
      if (typeof part !== 'string' && part.subType === 'term' && part.term.termType === 'Variable') {
        origins.get(part.term.value)?.forEach(origin => found.add(origin));
      } else if (typeof part !== 'string' && TRANSPARENT.has(nameOf(part))) {
        const args = part.subType === 'aggregate' ? [part.expression] : 'args' in part ? part.args : [];
        args.slice(Number(['if', 'strdt'].includes(nameOf(part)))).forEach(each => found.add(each));
      }
    }
    return [...found];
  });
}

/** The predicates among some origins, if a query can name them. */
export function predicatesAmong(origins: Origin[][]): string[] {
  return [...new Set(origins.flat())].filter((origin): origin is string => typeof origin === 'string' && isWritable(DF.namedNode(origin)));
}

/** A query for any one object of a predicate, in any graph. Its column is `?o`. */
export function sampleOf(predicate: string): Operation {
  const [s, o, g] = ['s', 'o', 'g'].map(name => DF.variable(name));
  const input = [undefined, g].map((graph): Operation => ({ type: 'bgp', patterns: [pattern(s, DF.namedNode(predicate), o, graph)] }));
  return { type: 'slice', input: { type: 'project', variables: [o], input: { type: 'union', input } }, start: 0, length: 1 };
}
