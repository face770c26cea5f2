// Tells whether a placed operation reads only from memory, and whether its solutions may be indexed.
import { isUnknown } from '@comunica-lateral/algebra-lateral/internal';
import type { PlanningContext } from '../context';
import { placementOf } from '../plan/placement';
import { anywhereIn, type OperationTest, readsList } from './operations';

/** Makes a test for whether all leaves of a placed operation are read directly from memory. It is always false on the general path. */
export function inMemoryTest({ catalog: { dataset: { sources } }, usesFastPaths }: PlanningContext): OperationTest {
  const leavesMemory = anywhereIn((operation) => {
    const placement = placementOf(operation);
    return placement ?
      placement.access !== 'lookups' || placement.sources.some(position => !sources[position].reader) :
      operation.type === 'service' || isUnknown(operation) ||
      ((operation.type === 'graph' || readsList(operation)) && sources.some(({ reader }) => !reader));
  });
  return operation => usesFastPaths && !leavesMemory(operation);
}

/**
 * Makes a test for whether the solutions of a placed operation may be read once and indexed. A SERVICE, or an operation that another
 * plugin adds, may depend on more than its patterns show. The test is always false on the general path.
 */
export function indexableTest({ usesFastPaths }: PlanningContext): OperationTest {
  const isOpaque = anywhereIn(operation => operation.type === 'service' || isUnknown(operation));
  return operation => usesFastPaths && !isOpaque(operation);
}
