import type { Operation } from '@comunica-lateral/algebra-lateral/internal';
import type { PlanningContext } from '../context';
import type { InjectedScope, Plan } from '../plan/nodes';

/** The rules of the translation call back through this, so that none imports another. */
export interface Translator extends PlanningContext {
  translate: (operation: Operation, scope: InjectedScope) => Plan;
  /** Whether all leaves of a placed operation are read directly. */
  isInMemory: (operation: Operation) => boolean;
}
