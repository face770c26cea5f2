import { isAlwaysBound, type Operation } from '@comunica-lateral/algebra-lateral/internal';
import type * as RDF from '@rdfjs/types';
import type { Dataset } from '../data/dataset';
import type { Source } from '../data/source';
import type { Calculator } from '../expressions/calculator';
import { chain, type Stage, type Step } from '../rows/chain';
import type { Clock } from '../rows/flow';
import type { Slots } from '../rows/row';
import type { Settings } from '../settings';

/** Adds a line to the physical plan, and returns the function that adds lines below it. */
export type Explain = (operator: string, how?: string) => Explain;

export const SILENCE: Explain = () => SILENCE;

/** What all operators of one query share. */
export interface Run {
  settings: Settings;
  prepared: boolean;
  slots: Slots;
  clock: Clock;
  signal: AbortSignal;
  calculator: Calculator;
  /** The IRIs of the query's functions that only this engine has. */
  extensions: Set<string>;
  now: RDF.Literal;
  hasBase: boolean;
  allowVariableService: boolean;
  openService: (target: string) => Promise<Source>;
  warn: (message: string) => void;
  /** The operators call back into the planner through this, so that none imports another. */
  plan: (operation: Operation, scope: Scope) => Promise<Stage[]>;
}

/** What is known, when a pattern is planned, about the rows that will be injected into it. */
export interface Scope {
  run: Run;
  dataset: Dataset;
  explain: Explain;
  /** Of the variables that the pattern can see: those that a row may bind, and those that every row binds. */
  possible: ReadonlySet<string>;
  certain: ReadonlySet<string>;
  /** The pattern is evaluated more than once. */
  repeated: boolean;
}

export function toStep(stages: Stage[], { run: { clock, settings } }: Scope): Step {
  const { lateralBatchSize, lateralConcurrency } = settings;
  return chain(stages, clock, { size: lateralBatchSize * (lateralConcurrency + 1), refill: lateralBatchSize });
}

export async function planStep(operation: Operation, scope: Scope): Promise<Step> {
  return toStep(await scope.run.plan(operation, scope), scope);
}

export function below(scope: Scope, operator: string, how?: string): Scope {
  return { ...scope, explain: scope.explain(operator, how) };
}

/** The scope of a pattern that uses `names` and gets each row of `left` injected. */
export function after(scope: Scope, left: Operation, names: Iterable<string>, inLeft: (name: string) => boolean): Scope {
  const possible = [...names].filter(name => scope.possible.has(name) || inLeft(name));
  const certain = possible.filter(name => scope.certain.has(name) || isAlwaysBound(left, name));
  return { ...scope, possible: new Set(possible), certain: new Set(certain), repeated: true };
}

export function listVariables(names: Iterable<string>): string {
  return [...names].map(name => `?${name}`).join(' ');
}
