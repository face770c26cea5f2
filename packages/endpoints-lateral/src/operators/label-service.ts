// The operator for Wikibase's label service (`SERVICE wikibase:label`).
import { build, isWritable, type Operation } from '@comunica-lateral/algebra-lateral/internal';
import type { BuildContext } from '@comunica-lateral/evaluator-lateral/lib/operators/context';
import { positionOf } from '@comunica-lateral/evaluator-lateral/lib/operators/scan/pattern-position';
import type { PlanOf } from '@comunica-lateral/evaluator-lateral/lib/planner/plan/nodes';
import { collect, type PausableIterable } from '@comunica-lateral/evaluator-lateral/lib/rows/pausable';
import type { Operator } from '@comunica-lateral/evaluator-lateral/lib/rows/pipeline';
import type { Row } from '@comunica-lateral/evaluator-lateral/lib/rows/row';
import { RowTerm } from '@comunica-lateral/evaluator-lateral/lib/rows/row-term';
import { type LabelLookup, labelVariablesOf } from '../planner/label-lookup';
import { endpointOf } from '../source/endpoint-source';

/**
 * Adds the labels, descriptions and aliases of one item to each row, as `?cityLabel` for `?city`. Every row is kept, and so is a
 * label that it has already. The items of a batch of rows are sent in one call of the service.
 */
export function buildLabelService({ operation, route }: PlanOf<'pushdown'>, { execution, catalog }: BuildContext): Operator {
  const { slots } = execution;
  const labelLookup = operation as LabelLookup;
  const { name, input, item } = labelLookup;
  const endpoint = endpointOf(catalog.dataset.sources[route.sources[0]])!;
  const template = { joinedWith: { type: 'service', name, input, silent: false } as const };
  const position = positionOf(item, slots);
  const labelVariables = labelVariablesOf(labelLookup);
  const patternFor = ({ term }: RowTerm): Operation => item.termType === 'Variable' ? build.bind(build.UNIT, item, term) : build.UNIT;
  return function* (row: Row): PausableIterable<Row> {
    const rowTerm = labelVariables.every(variable => row[slots.of(variable)]) ? undefined : position.lookupTerm(row);
    const [found] = rowTerm && isWritable(rowTerm.term) ?
      yield* collect(endpoint.selectInBatch(template, rowTerm.key, patternFor(rowTerm))) :
      [];
    const result = row.slice();
    for (const variable of labelVariables) {
      const term = found?.[`?${variable}`];
      result[slots.of(variable)] ??= term && new RowTerm(term);
    }
    yield result;
  };
}
