// Calls an aggregate that the user has given.
import { type Aggregate, displayName, isTerm, NAMESPACES, type UserFunctions } from '@comunica-lateral/algebra-lateral/internal';
import { RowTerm } from '../rows/row-term';
import { type Accumulator, collecting } from './accumulator';

/** The accumulators for an aggregate, if it is the user's. One under an `agg:` IRI also stands in for that keyword. */
export function userAccumulatorOf(aggregate: Aggregate, user: UserFunctions): (() => Accumulator) | undefined {
  const iri = aggregate.aggregator.includes(':') ? aggregate.aggregator : NAMESPACES.agg + aggregate.aggregator;
  const compute = user.aggregates.get(iri);
  return compute && ((): Accumulator => collecting(aggregate, async (columns) => {
    try {
      const result: unknown = await compute(columns.map(column => column.map(({ term }) => term)), user.dataFactory);
      if (result !== undefined && !isTerm(result)) {
        throw new TypeError('It must return an RDF/JS term, such as factory.literal(\'text\'), or undefined.');
      }
      return result && new RowTerm(result);
    } catch (error: unknown) {
      throw new Error(`The aggregate ${displayName(iri)} failed: ${(error as Error)?.message ?? String(error)}`, { cause: error });
    }
  }));
}
