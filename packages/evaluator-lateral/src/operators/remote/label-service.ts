// Asks Wikibase's label service for the texts of each row.
import { build, isWritable } from '@comunica-lateral/algebra-lateral/internal';
import { labelVariablesOf } from '../../planner/analysis/label-lookup';
import type { PlanOf } from '../../planner/plan/nodes';
import { collect, type PausableIterable } from '../../rows/pausable';
import type { Operator } from '../../rows/pipeline';
import type { Row } from '../../rows/row';
import { RowTerm } from '../../rows/row-term';
import type { BuildContext } from '../context';
import { positionOf } from '../scan/pattern-position';

/** Adds the texts of one variable or constant, where a row does not have them yet. A batch of terms is one call of the service. */
export function buildLabelService({ labelLookup, route }: PlanOf<'label-service'>, { execution: { slots }, catalog }: BuildContext): Operator {
  const { name, input, item } = labelLookup;
  const server = catalog.dataset.sources[route.sources[0]].owningEndpoint!;
  const kind = { tail: { type: 'service', name, input, silent: false } as const };
  const position = positionOf(item, slots);
  const texts = labelVariablesOf(labelLookup);
  return function* (row: Row): PausableIterable<Row> {
    const rowTerm = texts.every(text => row[slots.of(text)]) ? undefined : position.lookupTerm(row);
    const [found] = rowTerm && isWritable(rowTerm.term) ?
      yield* collect(server.selectInBatch(kind, rowTerm.key, item.termType === 'Variable' ? build.bind(build.UNIT, item, rowTerm.term) : build.UNIT)) :
      [];
    const result = row.slice();
    for (const text of texts) {
      const term = found?.[`?${text}`];
      result[slots.of(text)] ??= term && new RowTerm(term);
    }
    yield result;
  };
}
