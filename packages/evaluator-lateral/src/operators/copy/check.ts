// Checks a copy against its endpoint, by answering some left rows both ways. A server may compute, compare or match in ways of its own,
// which no list of known causes can cover.
import { inScope, type Operation } from '@comunica-lateral/algebra-lateral/internal';
import { isVolatile } from '../../planner/analysis/operations';
import { repeatableForm } from '../../planner/analysis/repeatable';
import type { PlanOf } from '../../planner/plan/nodes';
import { BlankNodeError } from '../../rows/blank-nodes';
import { shapeKey } from '../../rows/equality';
import { collectUpTo, detach } from '../../rows/pausable';
import type { Operator } from '../../rows/pipeline';
import type { Row } from '../../rows/row';
import type { RowTerm } from '../../rows/row-term';
import type { Catalog } from '../../sources/catalog';
import { numberKindOf } from '../../sources/endpoint/exact-numbers';
import { type BuildContext, buildOperator } from '../context';

/** If a left row has more results than this both ways, they are not compared. */
const MAX_RESULTS = 200;
/** Under a forced copy, computed numbers are compared to this many digits. */
const COMPARED_DIGITS = 12;

/** The results of each left row, in a form that can be compared as text. */
type Answers = string[];

/** A copy, as the check needs it. */
export interface CheckedCopy {
  /** Evaluates the right side on the copy. */
  operator: Operator;
  catalog: Catalog;
}

export class CopyCheck {
  /** What is evaluated first. A function of the user's is not called for a check. */
  private readonly first: Operation;
  /** What decides if the first answers differ, as they may by a tie under a LIMIT. */
  private readonly repeatable: Operation;
  private readonly outputSlots: number[];
  private readonly sources: Catalog;
  private readonly operators = new WeakMap<Catalog, Map<Operation, Promise<Operator>>>();
  /** A user who forces a copy accepts that it spells a computed number in our way. */
  private readonly comparesValues: boolean;

  public constructor(private readonly plan: PlanOf<'copy'>, private readonly context: BuildContext) {
    const { slots, settings } = context.execution;
    this.repeatable = repeatableForm(plan.operation);
    this.first = isVolatile(plan.operation) ? this.repeatable : plan.operation;
    this.outputSlots = slots.ofAll(inScope(plan.operation));
    this.sources = context.catalog.withoutCopiers();
    this.comparesValues = plan.computesAtEndpoint && settings.lateralCopy !== 'auto';
  }

  /**
   * Sends some left rows to the sources, which can answer them while the copy is fetched. Gives a function that tells whether a copy has
   * the same results for those of them that it would answer. That function rejects if the sources fail.
   */
  public start(rows: Row[]): (copy: CheckedCopy, isAnswered: (row: Row) => boolean) => Promise<boolean> {
    const expected = this.atSources(this.first, rows);
    // Nobody waits for the answers if the copy is given up.
    expected.catch(() => undefined);
    return async (copy, isAnswered) => {
      try {
        const [theirs, ours] = await Promise.all([expected, this.onCopy(this.first, rows, copy)]);
        const differing = rows.filter((row, position) => theirs[position] !== ours[position] && isAnswered(row));
        if (differing.length === 0 || this.first === this.repeatable) {
          return differing.length === 0;
        }
        const again = await Promise.all([this.atSources(this.repeatable, differing), this.onCopy(this.repeatable, differing, copy)]);
        return again[0].every((answer, position) => answer === again[1][position]);
      } catch (error: unknown) {
        // If the sources need a blank node beyond its response, only a copy can answer at all.
        if (error instanceof BlankNodeError) {
          return true;
        }
        throw error;
      }
    };
  }

  private async atSources(operation: Operation, rows: Row[]): Promise<Answers> {
    const operator = await this.operatorFor(operation, this.sources);
    return Promise.all(rows.map(row => this.answer(operator, row)));
  }

  private async onCopy(operation: Operation, rows: Row[], copy: CheckedCopy): Promise<Answers> {
    const operator = operation === this.plan.operation ? copy.operator : await this.operatorFor(operation, copy.catalog);
    const answers: Answers = [];
    for (const row of rows) {
      answers.push(await this.answer(operator, row));
    }
    return answers;
  }

  private operatorFor(operation: Operation, catalog: Catalog): Promise<Operator> {
    const { plan: { scope }, context } = this;
    const known = this.operators.get(catalog) ?? this.operators.set(catalog, new Map()).get(catalog)!;
    if (!known.has(operation)) {
      const isShort = operation.type === 'slice' && (operation.length ?? Number.POSITIVE_INFINITY) <= MAX_RESULTS;
      const limited: Operation = isShort ? operation : { type: 'slice', input: operation, start: 0, length: MAX_RESULTS + 1 };
      known.set(operation, context.execution.plan(limited, scope, catalog, 'subtree')
        .then(plan => buildOperator(plan, { ...context, catalog, explainNode: undefined })));
    }
    return known.get(operation)!;
  }

  private async answer(operator: Operator, row: Row): Promise<string> {
    const results = await detach(collectUpTo(operator(row), MAX_RESULTS), this.context.execution.signal);
    const keys = results?.map(result => JSON.stringify(this.outputSlots.map(slot => this.keyOf(result[slot]))));
    return keys?.sort().join() ?? 'many';
  }

  private keyOf(rowTerm: RowTerm | undefined): string | undefined {
    const term = rowTerm?.term;
    return term && (this.comparesValues && numberKindOf(term) ? Number(term.value).toPrecision(COMPARED_DIGITS) : shapeKey(term));
  }
}
