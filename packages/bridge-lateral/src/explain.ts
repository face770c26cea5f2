// Reports the plan and its counters to Comunica's physical plan logger, for `--explain`.
import { ExplainNode } from '@comunica-lateral/evaluator-lateral/lib/operators/explain-node';
import type { IActionContext } from '@comunica/types';
import { KEYS } from './context-keys';

/** A node's counters, as getters. Comunica's logger reads them only when it prints, and they override what was logged before. */
function liveMetadataOf(node: ExplainNode): object {
  const counted = (count: number, noun: string): string => `${count} ${noun}${count === 1 ? '' : 's'}`;
  return {
    get physical(): string {
      const counters = `${counted(node.calls, 'call')}, ${counted(node.rows, 'row')}, ${node.milliseconds} ms`;
      return [node.how, counters].filter(Boolean).join('; ');
    },
    get calls(): number {
      return node.calls;
    },
    get rows(): number {
      return node.rows;
    },
    get milliseconds(): number {
      return node.milliseconds;
    },
  };
}

/** The root of the plan's explain tree, or `undefined` if the query is not being explained. Each note is logged before the plan. */
export function rootExplainNode(context: IActionContext, actor: string, notes: string[]): ExplainNode | undefined {
  const logger = context.get(KEYS.physicalQueryPlanLogger);
  notes.forEach(note => logger?.logOperation('no-fast-path', note, {}, context.get(KEYS.physicalQueryPlanNode), actor, {}));
  const root: ExplainNode | undefined = logger && new ExplainNode('', '', (node, parent) => {
    const loggedParent = parent === root ? context.get(KEYS.physicalQueryPlanNode) : parent;
    logger.logOperation(node.operator, undefined, node, loggedParent, actor, liveMetadataOf(node));
  });
  return root;
}
