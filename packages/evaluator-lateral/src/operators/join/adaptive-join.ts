import { choiceAfter } from '../../planner/plan/adaptive-join-choice';
import type { PlanOf } from '../../planner/plan/nodes';
import { Pause } from '../../rows/pausable';
import type { Operator } from '../../rows/pipeline';
import type { Row } from '../../rows/row';
import type { TimeSlice } from '../../rows/time-slice';
import { type BuildContext, buildOperator, buildStage } from '../context';
import { reportProgress } from '../scan/report-progress';
import { buildMatchCounter, type MatchCounter } from './match-counter';

/** Counts beyond this are only estimated, so that the first row never waits for a count of all quads. */
const COUNTED = 4_096;
/** A part that only multiplies the row may go first if it has no more matches than this. */
const HARMLESS = 2;
/** The places that one join remembers. Only one of very many parts has more, and works them out again. */
const MAX_CACHED_STATES = 10_000;

interface Candidate {
  position: number;
  operator: Operator;
  size: MatchCounter;
  isCrossProduct: boolean;
  next: JoinState | undefined;
}

/** Where a row is that has been through some of the parts. */
interface JoinState {
  done: number[];
  tests: ((row: Row) => boolean)[];
  options: Candidate[];
}

function choose(options: Candidate[], row: Row): Candidate {
  let best = options[options.length - 1];
  let fewest = Number.POSITIVE_INFINITY;
  for (let position = 0; options.length > 1 && position < options.length && fewest > 1; position++) {
    const candidate = options[position];
    const size = candidate.size(row, Math.min(fewest, COUNTED));
    if (size < fewest && !(candidate.isCrossProduct && size > HARMLESS)) {
      best = candidate;
      fewest = size;
    }
  }
  return best;
}

/** Nested loops whose next loop is chosen for each row. It is its own result, like a cursor. */
class AdaptiveJoinIterator {
  public done = false;
  public value!: Row | Pause;
  private readonly open: Iterator<Row | Pause>[] = [];
  private readonly states: JoinState[] = [];

  public constructor(
    private start: Row | undefined,
    private readonly first: JoinState,
    private readonly after: (state: JoinState, candidate: Candidate) => JoinState,
    private readonly timeSlice: TimeSlice,
  ) {}

  public [Symbol.iterator](): Iterator<Row | Pause> {
    return this as Iterator<Row | Pause>;
  }

  public next(): this {
    const { open, states } = this;
    try {
      if (this.start) {
        this.enter(this.start, this.first);
        this.start = undefined;
      }
      while (open.length > 0) {
        const { done, value } = open[open.length - 1].next();
        if (done) {
          open.pop();
          states.pop();
        } else if (value instanceof Pause || this.enter(value, states[states.length - 1])) {
          this.value = value;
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

  /** True if the row is a result. Otherwise it has failed a test, or its next loop has been opened. */
  private enter(row: Row, state: JoinState): boolean {
    const { tests, options } = state;
    for (let position = 0; position < tests.length; position++) {
      if (!tests[position](row)) {
        return false;
      }
    }
    if (options.length > 0) {
      const candidate = choose(options, row);
      this.open.push(candidate.operator(row)[Symbol.iterator]());
      this.states.push(candidate.next ?? this.after(state, candidate));
    }
    return options.length === 0;
  }
}

/** No statistics can mislead it: a key with a million matches takes another way than its neighbour with one. */
export function buildAdaptiveJoin(plan: PlanOf<'adaptive-join'>, context: BuildContext): Operator {
  const parts = plan.operands.map(part => ({ operator: buildOperator(part.plan, context), size: buildMatchCounter(part.plan, context) }));
  const tests = plan.filters.map(test => buildStage(test.plan, context).predicate!);
  let states = 0;

  function stateAfter(done: number[]): JoinState {
    const choice = choiceAfter(plan, done);
    return {
      done,
      tests: choice.filters.map(position => tests[position]),
      options: choice.candidates.map(position =>
        ({ position, operator: parts[position].operator, size: parts[position].size,
          isCrossProduct: choice.crossProducts.includes(position), next: undefined })),
    };
  }

  function after({ done }: JoinState, candidate: Candidate): JoinState {
    const state = stateAfter([...done, candidate.position]);
    candidate.next = ++states > MAX_CACHED_STATES ? undefined : state;
    return state;
  }

  const first = stateAfter([]);
  const operator: Operator = row => new AdaptiveJoinIterator(row, first, after, context.execution.timeSlice);
  return plan.isOuterScan ? row => reportProgress(operator(row), async () => choose(first.options, row).size(row, Number.POSITIVE_INFINITY), context) : operator;
}
