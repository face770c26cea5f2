// The aggregates beyond SPARQL's: their names, and the checks that both parsers make on their calls.
import type { Aggregate, Expression, Operation } from './algebra';
import { displayName, NAMESPACES } from './namespaces';
import { expressionsOf, flatten } from './traverse';

const STANDARD_AGGREGATES = new Set(['count', 'sum', 'avg', 'min', 'max', 'sample', 'group_concat']);

/** Jena's aggregates, each of which is a keyword and has an `agg:` IRI. No name is the start of a later one. */
export const STATISTICS: string[] = ['median', 'mode', 'stdev_samp', 'stdev_pop', 'stdev', 'variance', 'var_samp', 'var_pop'];
export const PERCENTILE: string = `${NAMESPACES.lat}percentile`;

/** The operator that holds the arguments of an aggregate which does not have exactly one. */
export const ARGUMENT_LIST = 'arguments';

export function isStandardAggregate({ aggregator }: Aggregate): boolean {
  return STANDARD_AGGREGATES.has(aggregator);
}

export function argumentsOf({ expression }: Aggregate): Expression[] {
  return expression.subType === 'operator' && expression.operator === ARGUMENT_LIST ? expression.args : [expression];
}

/**
 * The `aggregator` for the call of an IRI, or `undefined` if the IRI is no aggregate's. SPARQL's grammar cannot tell.
 * @param userAggregates The IRIs of the user's aggregates.
 */
export function aggregatorOf(iri: string, userAggregates: readonly string[] = []): string | undefined {
  return iri === PERCENTILE || userAggregates.includes(iri) ? iri : STATISTICS.find(name => iri === NAMESPACES.agg + name);
}

/** An aggregator as a query writes it. */
export function displayAggregator(aggregator: string): string {
  return aggregator.includes(':') ? displayName(aggregator) : aggregator.toUpperCase();
}

/** Throws a `SyntaxError` if an aggregate that is called by its IRI stands where none may, or has the wrong number of arguments. */
export function checkAggregates(root: Operation, userAggregates: readonly string[] = []): Operation {
  for (const part of flatten(root).flatMap(expressionsOf)) {
    if (part.subType === 'named' && aggregatorOf(part.name.value, userAggregates)) {
      throw new SyntaxError(`${displayName(part.name.value)} is an aggregate. It can only stand in SELECT, HAVING or ORDER BY, ` +
        'and not inside another aggregate.');
    }
    if (part.subType === 'aggregate') {
      const [{ aggregator }, { length }] = [part, argumentsOf(part)];
      const wanted = userAggregates.includes(aggregator) ? Math.max(1, length) : aggregator === PERCENTILE ? 2 : 1;
      if (length !== wanted) {
        throw new SyntaxError(`The aggregate ${displayAggregator(aggregator)} does not take ${length} argument${length === 1 ? '' : 's'}.`);
      }
    }
  }
  return root;
}
