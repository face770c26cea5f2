import type { IActionContext } from '@comunica/types';
import { ExplainNode } from '../operators/explain-node';
import { KEYS } from './context-keys';

/** Comunica's logger reads these when it prints, and lets them replace what it was told before. */
function figuresOf(line: ExplainNode): object {
  const counted = (count: number, noun: string): string => `${count} ${noun}${count === 1 ? '' : 's'}`;
  return {
    get physical(): string {
      return [line.how, `${counted(line.calls, 'call')}, ${counted(line.rows, 'row')}, ${line.milliseconds} ms`].filter(Boolean).join('; ');
    },
    get calls(): number {
      return line.calls;
    },
    get rows(): number {
      return line.rows;
    },
    get milliseconds(): number {
      return line.milliseconds;
    },
  };
}

/** The line under which a plan goes, if the query is being explained. Each of the `notes` gets a line before the plan. */
export function rootExplainNode(context: IActionContext, actor: string, notes: string[]): ExplainNode | undefined {
  const logger = context.get(KEYS.physicalQueryPlanLogger);
  notes.forEach(note => logger?.logOperation('no-fast-path', note, {}, context.get(KEYS.physicalQueryPlanNode), actor, {}));
  const root: ExplainNode | undefined = logger && new ExplainNode('', '', (line, parent) =>
    logger.logOperation(line.operator, undefined, line, parent === root ?
      context.get(KEYS.physicalQueryPlanNode) : parent, actor, figuresOf(line)));
  return root;
}
