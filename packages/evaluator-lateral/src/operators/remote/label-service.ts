// The operator for Wikibase's label service (`SERVICE wikibase:label`).
import { build, isWritable, type Operation } from '@comunica-lateral/algebra-lateral/internal';
import { labelVariablesOf } from '../../planner/analysis/label-lookup';
import type { PlanOf } from '../../planner/plan/nodes';
import { collect, type PausableIterable } from '../../rows/pausable';
import type { Operator } from '../../rows/pipeline';
import type { Row } from '../../rows/row';
import { RowTerm } from '../../rows/row-term';
import type { BuildContext } from '../context';
import { positionOf } from '../scan/pattern-position';

/**
 * Adds the labels, descriptions and aliases of one item to each row, as `?cityLabel` for `?city`. Every row is kept, and so is a
 * label that it has already. The items of a batch of rows are sent in one call of the service.
 */
export function buildLabelService({ labelLookup, route }: PlanOf<'label-service'>, { execution, catalog }: BuildContext): Operator {
  const { slots } = execution;
  const { name, input, item } = labelLookup;
  const endpoint = catalog.dataset.sources[route.sources[0]].owningEndpoint!;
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
