// Checks a copy against its endpoint, by answering some left rows both ways. A server may compute, compare or match in ways of its own,
// which no list of known causes can cover.
import { inScope, type Operation } from '@comunica-lateral/algebra-lateral/internal';
import { type BuildContext, buildOperator, type CopyChecker, type CopyInUse } from '@comunica-lateral/evaluator-lateral/lib/operators/context';
import { buildCorrelationKey } from '@comunica-lateral/evaluator-lateral/lib/operators/join/correlation-key';
import { isVolatile } from '@comunica-lateral/evaluator-lateral/lib/planner/analysis/operations';
import type { PlanOf } from '@comunica-lateral/evaluator-lateral/lib/planner/plan/nodes';
import { BlankNodeError } from '@comunica-lateral/evaluator-lateral/lib/rows/blank-nodes';
import { shapeKey } from '@comunica-lateral/evaluator-lateral/lib/rows/equality';
import { collectUpTo, detach } from '@comunica-lateral/evaluator-lateral/lib/rows/pausable';
import type { Operator } from '@comunica-lateral/evaluator-lateral/lib/rows/pipeline';
import type { Row } from '@comunica-lateral/evaluator-lateral/lib/rows/row';
import type { RowTerm } from '@comunica-lateral/evaluator-lateral/lib/rows/row-term';
import type { Catalog } from '@comunica-lateral/evaluator-lateral/lib/sources/catalog';
import { repeatableForm } from '../planner/repeatable';
import { EndpointSource } from '../source/endpoint-source';
import { numberKindOf } from '../source/exact-numbers';
import { MissWatch } from './miss-watch';

/** If a left row has more results than this both ways, they are not compared. */
const MAX_RESULTS = 200;
/** How many left rows a copy is checked on. If several sources take part, each row may cost a download of all matches for its key. */
const [CHECKED_ROWS, CHECKED_ROWS_IF_FEDERATED] = [16, 4];
const DIFFERS = 'the endpoint gave other results than the copy for some left rows';
/** Under a forced copy, computed numbers are compared to this many digits. */
const COMPARED_DIGITS = 12;

/** The results of each left row, in a form that can be compared as text. */
type Answers = string[];

class CopyCheck {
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
    this.comparesValues = plan.computesAtSource && settings.lateralCopy !== 'auto';
  }

  /**
   * Sends some left rows to the sources, which can answer them while the copy is fetched. Gives a function that tells whether a copy has
   * the same results for those of them that it would answer. That function rejects if the sources fail.
   */
  public start(rows: Row[]): (copy: CopyInUse, isAnswered: (row: Row) => boolean) => Promise<boolean> {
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

  private async onCopy(operation: Operation, rows: Row[], copy: CopyInUse): Promise<Answers> {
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

/** Some left rows that differ in what the right side reads, spread evenly over all. */
function sampleOf(all: Row[], { correlated, isJoinedAtSource }: PlanOf<'copy'>, { execution }: BuildContext): Row[] {
  const lookupOf = buildCorrelationKey({ variables: correlated, hasMinus: false }, execution.slots);
  const rows = [...new Map(all.map(row => [lookupOf(row), row])).values()];
  const size = Math.min(rows.length, isJoinedAtSource ? CHECKED_ROWS : CHECKED_ROWS_IF_FEDERATED);
  return Array.from({ length: size }, (_, position) => rows[Math.round(position * (rows.length - 1) / Math.max(1, size - 1))]);
}

/** The checker for the copies of a right side, if an endpoint is among its sources. */
export function copyChecker(plan: PlanOf<'copy'>, context: BuildContext): CopyChecker | undefined {
  if (!plan.sources.some(position => context.catalog.dataset.sources[position] instanceof EndpointSource)) {
    return undefined;
  }
  let check: CopyCheck | undefined;
  const compare: CopyCheck['start'] = rows => (check ??= new CopyCheck(plan, context)).start(rows);
  return {
    start(rows) {
      const agrees = rows.length > 0 ? compare(sampleOf(rows, plan, context)) : undefined;
      return async (copy, isAnswered) => {
        if (agrees && !await agrees(copy, isAnswered)) {
          throw new Error(DIFFERS);
        }
      };
    },
    watch(copy, drop) {
      const misses = new MissWatch(plan, context.execution.slots, copy.catalog.dataset, async (row) => {
        const isSame = await compare([row])(copy, () => true);
        if (!isSame) {
          drop(DIFFERS);
        }
        return isSame;
      });
      return row => misses.verdictFor(row);
    },
  };
}
