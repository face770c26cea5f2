// The contexts in which operators are built and run, and the functions with which an operator builds its inputs.
import type { Operation } from '@comunica-lateral/algebra-lateral/internal';
import type * as RDF from '@rdfjs/types';
import type { PushdownRules } from '../planner/context';
import type { PlanDescriber } from '../planner/plan/describe';
import type { InjectedScope, Plan, PlanOf } from '../planner/plan/nodes';
import type { PushdownMode } from '../planner/plan/placement';
import type { PrefetchWindow } from '../rows/flat-map-concurrently';
import type { MemoryBudget } from '../rows/memory-budget';
import { buildContinuation, buildPipeline, type Continuation, type Operator, type Stage } from '../rows/pipeline';
import type { Row, Slots } from '../rows/row';
import type { TimeSlice } from '../rows/time-slice';
import type { Catalog } from '../sources/catalog';
import type { LookupForecast } from '../sources/lookup-forecast';
import type { Settings } from '../sources/settings';
import type { Semantics } from '../values/semantics';
import type { ExplainNode } from './explain-node';

/** A copy of some quads, with what evaluates a right side on it. */
export interface CopyInUse {
  operator: Operator;
  catalog: Catalog;
  /** What a row must wait for before the copy may answer it, if anything. */
  verdictFor?: (row: Row) => Promise<void> | undefined;
}

/** Compares the copies of one right side with their source, which may match or compute in ways of its own. */
export interface CopyChecker {
  /**
   * Asks the source for some of the left rows, while the copy is fetched. Gives a function that throws unless a copy has the same
   * results for those of them that it would answer.
   */
  start: (rows: Row[]) => (copy: CopyInUse, isAnswered: (row: Row) => boolean) => Promise<void>;
  /** Goes on checking a whole copy while it is used. Gives its `verdictFor`, and calls `drop` if it must no longer be used. */
  watch: (copy: CopyInUse, drop: (reason: string) => void) => CopyInUse['verdictFor'];
}

/** All that a kind of source adds to the evaluator so that it can answer more than single quads: planner rules, and an operator. */
export interface Pushdown extends PushdownRules {
  build: (plan: PlanOf<'pushdown'>, context: BuildContext) => Operator;
  /** Gives a checker if a copy has quads of this kind of source, and could answer otherwise than the source does. */
  copyChecker?: (plan: PlanOf<'copy'>, context: BuildContext) => CopyChecker | undefined;
}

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
  pushdowns: Pushdown[];
  /** The value of NOW(). */
  queryTime: RDF.Literal;
  /** Whether `SERVICE ?s` is allowed: the setting `serviceAllowVariableTargets`. */
  allowVariableService: boolean;
  /** Calls the planner while the query runs, for what depends on a row, such as the target of a SERVICE. */
  plan: (operation: Operation, scope: InjectedScope, catalog: Catalog, mode: PushdownMode) => Promise<Plan>;
  /** `isSilenced` marks a failure that the query has asked to hide, as with SERVICE SILENT. */
  warn: (message: string, details?: { isSilenced: boolean }) => void;
  /** Warns of a result that is right, but likely not what was meant. Each message is given once, and only with `lateralWarnings`. */
  warnOfSurprise: (message: string) => void;
}

/** What is needed to build the operator of one plan node. */
export interface BuildContext {
  execution: ExecutionContext;
  /** The sources that patterns match here. Inside a SERVICE, they are those of its target. */
  catalog: Catalog;
  /** The operator's line in the physical plan, if the query is being explained. */
  explainNode: ExplainNode | undefined;
  /** `buildStages` of build.ts. That file imports every operator, so importing it from an operator would make a cycle. */
  build: (plan: Plan, context: BuildContext) => Stage[];
}

/** How many rows a stage that waits works on at once. */
export function windowOf({ settings }: ExecutionContext, wanted: number = Number.POSITIVE_INFINITY): PrefetchWindow {
  const { lateralBatchSize, lateralConcurrency } = settings;
  return { start: Math.max(1, wanted), size: lateralBatchSize * (lateralConcurrency + 1), refill: lateralBatchSize };
}

/**
 * Connects stages into a pipeline. A stage that waits for a source works on several rows at once.
 * @param wanted About how many results will be read. A stage that waits starts with no more rows than that.
 */
export function toOperator(stages: Stage[], { execution }: BuildContext, wanted?: number): Operator {
  return buildPipeline(stages, execution.timeSlice, windowOf(execution, wanted));
}

/** Like {@link toOperator}, for a caller that has the first rows already. */
export function toContinuation(stages: Stage[], { execution }: BuildContext, wanted?: number): Continuation {
  return buildContinuation(stages, execution.timeSlice, windowOf(execution, wanted));
}

/** Builds a plan as a pipeline of its own. */
export function buildOperator(plan: Plan, context: BuildContext): Operator {
  return toOperator(context.build(plan, context), context, plan.wanted);
}

/**
 * Builds a plan as a single stage of its parent's pipeline. A hash join and a filter are such a stage already: the hash join needs
 * the parent's invocation, and the filter keeps its fast `predicate`. Any other plan is wrapped in a pipeline of its own.
 */
export function buildStage(plan: Plan, context: BuildContext): Stage {
  return plan.type === 'hash-join' || plan.type === 'filter' ?
    context.build(plan, context)[0] :
    { run: buildOperator(plan, context), waits: plan.waits };
}
