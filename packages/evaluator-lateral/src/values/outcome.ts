import { build } from '@comunica-lateral/algebra-lateral/internal';
import type { Task } from '../rows/pausable';
import type { Row } from '../rows/row';
import { RowTerm } from '../rows/row-term';

/** An expression's error, as a value: throwing one for each unbound variable is slow. */
export class Failure {
  /** @param fatal What ends the query, unless a form such as COALESCE drops this failure. */
  public constructor(public readonly fatal?: unknown) {}
}

export const UNBOUND: Failure = new Failure();
export const FAILED: Failure = new Failure();

export type Outcome = RowTerm | Failure;

/** Not an error: a part of the expression must be waited for, after which the whole is tried again. */
export class Suspension extends Failure {
  public constructor(public readonly place: number, public readonly task: Task<Outcome>) {
    super();
  }
}

export type CompiledExpression = (row: Row) => Outcome;

export const TRUE: RowTerm = new RowTerm(build.boolean(true));
export const FALSE: RowTerm = new RowTerm(build.boolean(false));

/** The value, or nothing where SPARQL has an error. */
export function rowTermOf(outcome: Outcome): RowTerm | undefined {
  if (!(outcome instanceof Failure)) {
    return outcome;
  }
  if (outcome.fatal !== undefined) {
    throw outcome.fatal;
  }
  return undefined;
}

/** A function of the values of its arguments. */
export type SparqlFunction = (args: RowTerm[]) => Outcome;

export type TermComparator = (a: RowTerm | undefined, b: RowTerm | undefined) => number;
