// A nested-loop join over data in memory that chooses its join order for each row.
import { choiceAfter } from '../../planner/plan/adaptive-join-choice';
import type { PlanOf } from '../../planner/plan/nodes';
import { Pause } from '../../rows/pausable';
import type { Operator } from '../../rows/pipeline';
import type { Row } from '../../rows/row';
import type { TimeSlice } from '../../rows/time-slice';
import type { CompiledPattern } from '../../sources/source';
import { type BuildContext, buildOperator, buildStage } from '../context';
import { compilePattern } from '../scan/compile-pattern';
import { reportProgress } from '../scan/report-progress';
import { buildMatchCounter, type MatchCounter } from './match-counter';

/** Counts beyond this are only estimated, so that the first row never waits for a count of all quads. */
const MAX_EXACT_COUNT = 4_096;
/** An operand that forms a cross product with the row may only be chosen if it has at most this many matches. */
const MAX_CROSS_PRODUCT_MATCHES = 2;
/** The most states that one join caches. Only a join of very many operands has more, and it recomputes the others. */
const MAX_CACHED_STATES = 10_000;

/** An operand that can be joined next. */
interface Candidate {
  position: number;
  operator: Operator;
  countMatches: MatchCounter;
  isCrossProduct: boolean;
  /** Set if the operand is a simple pattern on one store. It is then used in place of `operator`. */
  pattern: CompiledPattern | undefined;
  /** The other such patterns that are still to be joined and have the same subject. */
  siblings: CompiledPattern[];
  /** The state after this operand, once it is cached. */
  next: JoinState | undefined;
}

/** The state of a join after some operands have matched: the filters that can now run, and the operands that can come next. */
interface JoinState {
  /** The positions of the operands that have matched, in order. */
  done: number[];
  /** The last operand gives rows that no one else has, so the join may change them. */
  ownsRows: boolean;
  filters: ((row: Row) => boolean)[];
  candidates: Candidate[];
}

/** Picks the candidate with the fewest matches for a row. It stops counting at one that has at most one match. */
function chooseCandidate(candidates: Candidate[], row: Row): Candidate {
  let best = candidates[candidates.length - 1];
  let fewest = Number.POSITIVE_INFINITY;
  for (let position = 0; candidates.length > 1 && position < candidates.length && fewest > 1; position++) {
    const candidate = candidates[position];
    const matches = candidate.countMatches(row, Math.min(fewest, MAX_EXACT_COUNT));
    if (matches < fewest && !(candidate.isCrossProduct && matches > MAX_CROSS_PRODUCT_MATCHES)) {
      best = candidate;
      fewest = matches;
    }
  }
  return best;
}

/** Nested loops in which the next loop is chosen for each row. Like a `Cursor`, it is its own iterator result, to save allocations. */
class AdaptiveJoinIterator {
  public done = false;
  public value!: Row | Pause;
  /** The loops that are running, outermost first. `states` has the state that the rows of each are in. */
  private readonly open: Iterator<Row | Pause>[] = [];
  private readonly states: JoinState[] = [];

  public constructor(
    private start: Row | undefined,
    private readonly initialState: JoinState,
    private readonly nextState: (state: JoinState, candidate: Candidate) => JoinState,
    private readonly timeSlice: TimeSlice,
  ) {}

  public [Symbol.iterator](): Iterator<Row | Pause> {
    return this as Iterator<Row | Pause>;
  }

  public next(): this {
    const { open, states } = this;
    try {
      if (this.start) {
        const { start } = this;
        this.start = undefined;
        if (this.enter(start, this.initialState)) {
          return this;
        }
      }
      while (open.length > 0) {
        const { done, value } = open[open.length - 1].next();
        if (done) {
          open.pop();
          states.pop();
        } else if (value instanceof Pause) {
          this.value = value;
          return this;
        } else if (this.enter(value, states[states.length - 1])) {
          return this;
        } else if (this.timeSlice.isOver()) {
          this.value = this.timeSlice.pause();
          return this;
        }
      }
    } catch (error: unknown) {
      this.return();
      throw error;
    }
    return this.return();
  }

  public return(): this {
    while (this.open.length > 0) {
      this.open.pop()!.return?.();
    }
    this.start = undefined;
    this.done = true;
    return this;
  }

  /** True if the row has given a result, which is then in `value`. Otherwise the row has failed, or its next loop has been opened. */
  private enter(given: Row, firstState: JoinState): boolean {
    let row = given;
    let isOwned = firstState.ownsRows;
    for (let state = firstState; ;) {
      const { filters, candidates } = state;
      for (let position = 0; position < filters.length; position++) {
        if (!filters[position](row)) {
          return false;
        }
      }
      if (candidates.length === 0) {
        this.value = row;
        return true;
      }
      // If the first candidate has at most one match, it would be chosen anyway, and needs neither a count nor a loop.
      let candidate = candidates[0];
      const { pattern } = candidate;
      let hasMatch: boolean | undefined;
      if (pattern && !candidate.isCrossProduct && pattern.hasSubject(row)) {
        row = isOwned ? row : row.slice();
        isOwned = true;
        hasMatch = pattern.extendInPlace(row);
      }
      if (hasMatch === undefined) {
        candidate = chooseCandidate(candidates, row);
        this.open.push((candidate.pattern?.match(row, candidate.siblings) ?? candidate.operator(row))[Symbol.iterator]());
        this.states.push(candidate.next ?? this.nextState(state, candidate));
      }
      if (!hasMatch) {
        return false;
      }
      state = candidate.next ?? this.nextState(state, candidate);
    }
  }
}

/**
 * Joins the operands by nested loops, in which each row goes on with the operand that has the fewest matches for that row. So skewed
 * data cannot mislead it. In `?author :wrote ?book . ?book :prize :booker`, an author of two books starts with the first pattern,
 * and an author of a million with the second.
 */
export function buildAdaptiveJoin(plan: PlanOf<'adaptive-join'>, context: BuildContext): Operator {
  const operands = plan.operands.map(operand => ({
    operator: buildOperator(operand.plan, context),
    countMatches: buildMatchCounter(operand.plan, context),
    // A query that is being explained calls each operand's operator, which counts its rows.
    pattern: context.explainNode ? undefined : compilePattern(operand.plan, context),
  }));
  const filters = plan.filters.map(filter => buildStage(filter.plan, context).predicate!);
  let stateCount = 0;

  function stateAfter(done: number[]): JoinState {
    const choice = choiceAfter(plan, done);
    const patterns = choice.candidates.flatMap(position => operands[position].pattern ?? []);
    const siblingsOf = (pattern: CompiledPattern | undefined): CompiledPattern[] =>
      patterns.filter(other => other !== pattern && other.subjectSlot === pattern?.subjectSlot);
    return {
      done,
      ownsRows: done.length > 0 && plan.operands[done.at(-1)!].plan.type === 'pattern',
      filters: choice.filters.map(position => filters[position]),
      candidates: choice.candidates.map(position => ({
        position,
        operator: operands[position].operator,
        countMatches: operands[position].countMatches,
        isCrossProduct: choice.crossProducts.includes(position),
        pattern: operands[position].pattern,
        siblings: siblingsOf(operands[position].pattern),
        next: undefined,
      })),
    };
  }

  function nextState({ done }: JoinState, candidate: Candidate): JoinState {
    const state = stateAfter([...done, candidate.position]);
    candidate.next = ++stateCount > MAX_CACHED_STATES ? undefined : state;
    return state;
  }

  const initialState = stateAfter([]);
  const operator: Operator = row => new AdaptiveJoinIterator(row, initialState, nextState, context.execution.timeSlice);
  const estimateRows = (row: Row): number => chooseCandidate(initialState.candidates, row).countMatches(row, Number.POSITIVE_INFINITY);
  return plan.isOuterScan ? row => reportProgress(operator(row), async () => estimateRows(row), context) : operator;
}
