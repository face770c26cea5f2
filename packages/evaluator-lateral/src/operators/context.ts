import type { Operation } from '@comunica-lateral/algebra-lateral/internal';
import type * as RDF from '@rdfjs/types';
import type { PlanDescriber } from '../planner/plan/describe';
import type { InjectedScope, Plan } from '../planner/plan/nodes';
import type { PushdownMode } from '../planner/plan/placement';
import type { MemoryBudget } from '../rows/memory-budget';
import { buildPipeline, type Operator, type Stage } from '../rows/pipeline';
import type { Slots } from '../rows/row';
import type { TimeSlice } from '../rows/time-slice';
import type { Catalog } from '../sources/catalog';
import type { LookupForecast } from '../sources/host/lookup-forecast';
import type { Settings } from '../sources/settings';
import type { Semantics } from '../values/semantics';
import type { ExplainNode } from './explain-node';

/** What all operators of one query share. */
export interface ExecutionContext {
  settings: Settings;
  slots: Slots;
  timeSlice: TimeSlice;
  signal: AbortSignal;
  semantics: Semantics;
  budget: MemoryBudget;
  forecast: LookupForecast;
  describer: PlanDescriber;
  queryTime: RDF.Literal;
  allowVariableService: boolean;
  /** For what can only be planned once a row has come. */
  plan: (operation: Operation, scope: InjectedScope, catalog: Catalog, mode: PushdownMode) => Promise<Plan>;
  warn: (message: string) => void;
}

/** Where an operator is built. */
export interface BuildContext {
  execution: ExecutionContext;
  catalog: Catalog;
  /** Its line in the physical plan, if the query is being explained. */
  explainNode: ExplainNode | undefined;
  /** The operators build their operands through this, so that none imports another. */
  build: (plan: Plan, context: BuildContext) => Stage[];
}

export function toOperator(stages: Stage[], { execution: { timeSlice, settings } }: BuildContext, wanted: number = Number.POSITIVE_INFINITY): Operator {
  const { lateralBatchSize, lateralConcurrency } = settings;
  return buildPipeline(stages, timeSlice, { start: Math.max(1, wanted), size: lateralBatchSize * (lateralConcurrency + 1), refill: lateralBatchSize });
}

export function buildOperator(plan: Plan, context: BuildContext): Operator {
  return toOperator(context.build(plan, context), context, plan.wanted);
}

/** One link of a chain. A table or a test belongs to the chain that it stands in, and anything else has a chain of its own. */
export function buildStage(plan: Plan, context: BuildContext): Stage {
  return plan.type === 'hash-join' || plan.type === 'filter' ? context.build(plan, context)[0] : { run: buildOperator(plan, context), waits: plan.waits };
}
