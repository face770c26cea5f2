// The pass that keeps arithmetic on durations from being sent. Most servers cannot multiply, divide or sum them, and give no error.
import {
  build, type Expression, expressionsOf, flatten, flattenExpression, functionNameOf, isUnknown, linksOf, mapChildren, mapExpression,
  mapExpressions, type Operation,
} from '@comunica-lateral/algebra-lateral/internal';
import { ownPatternsOf } from '@comunica-lateral/evaluator-lateral/lib/planner/analysis/copyable';
import type { PlanningContext } from '@comunica-lateral/evaluator-lateral/lib/planner/context';
import { detach, firstOf, flatMap } from '@comunica-lateral/evaluator-lateral/lib/rows/pausable';
import { DEFAULT_GRAPH, RowTerm } from '@comunica-lateral/evaluator-lateral/lib/rows/row-term';
import type { Source } from '@comunica-lateral/evaluator-lateral/lib/sources/source';
import { EndpointSource } from '../source/endpoint-source';
import { isSentAsWritten } from './portability';

/** The calls that servers lack for durations. */
const SCALING = new Set(['*', '/', 'sum', 'avg']);
/** The calls whose result is a duration or a date only if an argument is one. */
const TRANSPARENT = new Set([...SCALING, '+', '-', 'if', 'coalesce', 'min', 'max', 'sample', 'median', 'mode']);
const DURATION = /^timezone$|#(?:(?:dayTime|yearMonth)?[dD]uration|timezone-from-\w+)$/u;
const MOMENT = /^(?:now|adjust)$|#(?:date|dateTime|dateTimeStamp|time|now)$/u;

const nameOf = (part: Expression): string => part.subType === 'aggregate' ? part.aggregator : functionNameOf(part) ?? '';

/** Whether this pass has marked a call, which must then be computed here. */
export function isDurationArithmetic(part: Expression): boolean {
  return 'isOnDurations' in part;
}

/** For each variable, the expressions that may give it its value, and the predicates whose object it is. */
function originsIn(operations: Operation[]): Map<string, (Expression | string)[]> {
  const origins = new Map<string, (Expression | string)[]>();
  const add = (name: string, origin: Expression | string): unknown => (origins.get(name) ?? origins.set(name, []).get(name)!).push(origin);
  for (const operation of operations) {
    ownPatternsOf(operation).filter(({ predicate, object }) => predicate.termType === 'NamedNode' && object.termType === 'Variable')
      .forEach(({ predicate, object }) => add(object.value, predicate.value));
    if (operation.type === 'path') {
      linksOf(operation.predicate).forEach(({ value }) => add(operation.object.value, value));
    } else if (operation.type === 'extend') {
      add(operation.variable.value, operation.expression);
    } else if (operation.type === 'group') {
      operation.aggregates.forEach(aggregate => add(aggregate.variable.value, aggregate));
    } else if (operation.type === 'values') {
      operation.bindings.forEach(row => Object.entries(row).forEach(([name, term]) => term && add(name, build.term(term))));
    }
  }
  return origins;
}

/** All that a call's result is computed from, as far as its type carries over: expressions, and the IRIs of predicates. */
function inputsBehind(call: Expression, origins: ReturnType<typeof originsIn>): (Expression | string)[] {
  const found = new Set<Expression | string>([call]);
  for (const part of found) {
    if (typeof part !== 'string' && part.subType === 'term' && part.term.termType === 'Variable') {
      origins.get(part.term.value)?.forEach(origin => found.add(origin));
    } else if (typeof part !== 'string' && TRANSPARENT.has(nameOf(part))) {
      ('args' in part ? part.args.slice(Number(nameOf(part) === 'if')) : flattenExpression(part).slice(1, 2)).forEach(each => found.add(each));
    }
  }
  return [...found];
}

/** The datatype of any one literal of each predicate in a source. */
async function sampleDatatypes(source: Source, predicates: string[], { catalog }: PlanningContext): Promise<(string | undefined)[]> {
  if (source instanceof EndpointSource) {
    return source.endpoint.sampleDatatypes(predicates, { from: catalog.dataset.from });
  }
  return Promise.all(predicates.map(async (iri) => {
    const predicate = new RowTerm(build.DF.namedNode(iri));
    const quads = flatMap([DEFAULT_GRAPH, undefined], graph => source.match(undefined, predicate, undefined, graph, 1));
    const object = (await detach(firstOf(quads), catalog.signal))?.object.term;
    return object?.termType === 'Literal' ? object.datatype.value : undefined;
  }));
}

/**
 * Marks each `*`, `/`, SUM and AVG that may get a duration, and the arithmetic that leads to it. The query's constants tell, and else one
 * value of each predicate that the call reads.
 *
 *     ?e :from ?a ; :to ?b BIND((?b - ?a) / 2 AS ?half)    →    both calls are marked if :from or :to has a date-time
 *
 * One that subtracts dates is still sent in a query that was written for a server to which such a difference is a number.
 */
export async function keepDurationArithmetic(root: Operation, context: PlanningContext): Promise<Operation> {
  const { sources } = context.catalog.dataset;
  const endpoint = sources.find(source => source instanceof EndpointSource)?.endpoint;
  const operations = endpoint ? flatten(root, ({ type }) => type !== 'service') : [];
  const calls = operations.flatMap(expressionsOf).filter(part => SCALING.has(nameOf(part)) && !isDurationArithmetic(part));
  if (calls.length === 0) {
    return root;
  }
  const origins = originsIn(operations);
  const inputs = calls.map(call => inputsBehind(call, origins));
  const predicates = [...new Set(inputs.flat().filter(input => typeof input === 'string'))];
  const samples = await Promise.all(sources.map(source => sampleDatatypes(source, predicates, context)));
  function typesOf(input: Expression | string): string[] {
    if (typeof input === 'string') {
      return samples.map(datatypes => datatypes[predicates.indexOf(input)] ?? '');
    }
    return [input.subType === 'term' && input.term.termType === 'Literal' ? input.term.datatype.value : nameOf(input)];
  }
  const has = (type: RegExp, each: (Expression | string)[]): boolean => each.some(input => typesOf(input).some(name => type.test(name)));
  const keepsDates = inputs.some(each => has(MOMENT, each)) &&
    !(isSentAsWritten(context) && await endpoint!.probes.test('subtracts dates to a number'));
  const marked = new Set(inputs.filter(each => has(DURATION, each) || (keepsDates && has(MOMENT, each))).flat());

  function mark(part: Expression): Expression | undefined {
    const copy = marked.has(part) && part.subType !== 'term' && mapExpression(part, each => each === part ? undefined : mark(each));
    return copy ? Object.assign(copy, { isOnDurations: true }) : undefined;
  }
  // Expressions are known by their identity, so they are marked before `mapChildren` copies them.
  const walk = (operation: Operation): Operation => isUnknown(operation) ? operation : mapChildren(mapExpressions(operation, mark), walk);
  return marked.size > 0 ? walk(root) : root;
}
