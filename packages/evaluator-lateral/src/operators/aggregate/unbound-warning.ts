// The warning for an aggregate that is unbound because a row of its group lacks a variable. Comunica would skip that row.
import { type Aggregate, argumentsOf, displayAggregator } from '@comunica-lateral/algebra-lateral/internal';
import { readVariables } from '../../planner/analysis/expressions';
import type { ExecutionContext } from '../context';

/** Gives the function to call whenever that happens. */
export function buildUnboundWarning(aggregate: Aggregate, { describer, warnOfSurprise }: ExecutionContext): () => void {
  let message: string | undefined;
  function compose(): string {
    const name = displayAggregator(aggregate.aggregator);
    const argument = argumentsOf(aggregate).filter(each => readVariables(each).length > 0).map(each => describer.expression(each)).join(', ');
    const fallback = { sum: '0', group_concat: '""' }[aggregate.aggregator];
    return `${name}(${argument}) is unbound for a group in which some rows have no value for ${argument}, as SPARQL says. ` +
      'To skip those rows, compute it in a sub-select that has FILTER(BOUND(…)) or no OPTIONAL' +
      `${fallback ? `, or write ${name}(COALESCE(${argument}, ${fallback}))` : ''}.` +
      (aggregate.aggregator === 'sum' ? ' The zero of durations is "PT0S"^^xsd:dayTimeDuration.' : '');
  }
  return () => warnOfSurprise(message ??= compose());
}
