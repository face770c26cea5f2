// The pass that keeps arithmetic on durations from being sent.
import {
  build, DURATION_HINT, type Expression, flatten, isUnknown, mapChildren, mapExpression, mapExpressions, MOMENT_HINT, type Operation,
  type Origin, predicatesAmong, scalingOriginsIn, typeHintOf,
} from '@comunica-lateral/algebra-lateral/internal';
import type { PlanningContext } from '@comunica-lateral/evaluator-lateral/lib/planner/context';
import { detach, firstOf, flatMap } from '@comunica-lateral/evaluator-lateral/lib/rows/pausable';
import { DEFAULT_GRAPH, RowTerm } from '@comunica-lateral/evaluator-lateral/lib/rows/row-term';
import type { Source } from '@comunica-lateral/evaluator-lateral/lib/sources/source';
import { EndpointSource } from '../source/endpoint-source';
import { isSentAsWritten } from './portability';

/** A call that this pass has marked, and that must be computed here. */
type Marked = Expression & { isOnDurations?: true };

export function isDurationArithmetic(part: Marked): boolean {
  return Boolean(part.isOnDurations);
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
  const origins = endpoint ? scalingOriginsIn(flatten(root, ({ type }) => type !== 'service')) : [];
  if (origins.length === 0) {
    return root;
  }
  const predicates = predicatesAmong(origins);
  const samples = await Promise.all(sources.map(source => sampleDatatypes(source, predicates, context)));
  const hintsOf = (origin: Origin): string[] =>
    typeof origin === 'string' ? samples.map(datatypes => datatypes[predicates.indexOf(origin)] ?? '') : [typeHintOf(origin)];
  const has = (hint: RegExp, some: Origin[]): boolean => some.flatMap(hintsOf).some(each => hint.test(each));
  const keepsDates = origins.some(each => has(MOMENT_HINT, each)) &&
    !(isSentAsWritten(context) && await endpoint!.probes.test('subtracts dates to a number'));
  const marked = new Set(origins.filter(each => has(DURATION_HINT, each) || (keepsDates && has(MOMENT_HINT, each))).flat());

  function mark(part: Expression): Marked | undefined {
    const copy = marked.has(part) && part.subType !== 'term' && mapExpression(part, each => each === part ? undefined : mark(each));
    return copy ? { ...copy, isOnDurations: true } : undefined;
  }
  // Expressions are known by their identity, so they are marked before `mapChildren` copies them.
  const walk = (operation: Operation): Operation => isUnknown(operation) ? operation : mapChildren(mapExpressions(operation, mark), walk);
  return marked.size > 0 ? walk(root) : root;
}
