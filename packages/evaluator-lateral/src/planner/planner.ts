// The planner: turns the algebra of a pattern into a plan, by a short list of passes.
import type { Operation } from '@comunica-lateral/algebra-lateral/internal';
import type { PlanningContext } from './context';
import { markOuterScans } from './optimize/mark-outer-scans';
import { markWaitingNodes } from './optimize/mark-waiting-nodes';
import { pushDownLimits } from './optimize/push-down-limits';
import { pushIntoIndexes } from './optimize/push-into-indexes';
import { skipProjections } from './optimize/skip-projections';
import type { InjectedScope, Plan } from './plan/nodes';
import type { PushdownMode } from './plan/placement';
import { assignSources } from './rewrite/assign-sources';
import { findTableCalls } from './rewrite/find-table-calls';
import { gatherConditions } from './rewrite/gather-conditions';
import { markLibraryCalls } from './rewrite/mark-library-calls';
import { normalize } from './rewrite/normalize';
import { pushDownFilters } from './rewrite/push-down-filters';
import { removeDisjointMinus } from './rewrite/remove-disjoint-minus';
import { splitOuterScan } from './rewrite/split-outer-scan';
import { translateToPlan } from './translate/translate-to-plan';

/**
 * Plans a pattern for rows in `scope`. Every decision about the pattern is taken in one of these passes.
 *
 * - `rewrite/` holds the passes from algebra to algebra.
 * - `translate/` holds the one pass from algebra to a plan, with a file for each kind of operation.
 * - `optimize/` holds the passes from plan to plan.
 * - `analysis/` holds the questions that the passes ask about algebra. They change nothing.
 * - `plan/` holds the plan's node types (start at `nodes.ts`), and the functions that walk and print a plan.
 *
 * The examples on the passes show algebra as SSE, and a plan as a line for each node with its children indented, as the tests do.
 * A variable such as `?s_1` is one that a sub-select hides: it was given a name of its own before planning.
 */
export async function makePlan(operation: Operation, scope: InjectedScope, context: PlanningContext, mode: PushdownMode): Promise<Plan> {
  let algebra = markLibraryCalls(operation, context); // Tells our own functions from the user's, which may give fresh values.
  algebra = await findTableCalls(algebra, context); // Turns the triple patterns that call table functions into LATERALs.
  algebra = removeDisjointMinus(algebra, scope); // Removes each MINUS that cannot remove a row.
  algebra = normalize(algebra); // Flattens joins, and writes GRAPH into triple patterns.
  algebra = context.pushdowns.reduce((each, { rewrite }) => rewrite?.(each, context) ?? each, algebra); // What a kind of source needs.
  algebra = await splitOuterScan(algebra, scope, context); // Lets most of a large left side on an RDF/JS source be read from a copy.
  algebra = pushDownFilters(algebra, scope); // Tests each condition as early as possible.
  algebra = await assignSources(algebra, scope, context, mode); // Cuts out the leaves, and notes once for each who answers it.
  algebra = gatherConditions(algebra, scope, context); // Brings the conditions of a right side into one form, however they are written.

  let plan = translateToPlan(algebra, scope, context); // Orders the joins, and chooses the operators.

  plan = pushDownLimits(plan, context); // Turns ORDER BY with LIMIT into a top-k, and notes how many rows are wanted.
  plan = pushIntoIndexes(plan, context); // Lets a range join answer a top-k or aggregates.
  plan = markWaitingNodes(plan); // Marks what may wait for a source, so that the waits overlap.
  plan = skipProjections(plan, context, mode); // Marks the sub-selects that need not copy their rows.
  return markOuterScans(plan, scope); // Marks the scans that tell how many left rows will come.
}
