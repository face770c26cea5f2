import { choiceAfter } from '../planner/cheapest';
import type { PlanOf } from '../planner/plan';
import type { Step } from '../rows/chain';
import { type Clock, Pause } from '../rows/flow';
import type { Row } from '../rows/row';
import { drive } from './driver';
import { buildStage, buildStep, type Site } from './run';
import { buildSize, type Size } from './size';

/** Counts beyond this are only estimated, so that the first row never waits for a count of all quads. */
const COUNTED = 4_096;
/** A part that only multiplies the row may go first if it has no more matches than this. */
const HARMLESS = 2;
/** The places that one join remembers. Only one of very many parts has more, and works them out again. */
const MOST_PLACES = 10_000;

interface Option {
  position: number;
  step: Step;
  size: Size;
  isRemote: boolean;
  next: Place | undefined;
}

/** Where a row is that has been through some of the parts. */
interface Place {
  done: number[];
  tests: ((row: Row) => boolean)[];
  options: Option[];
}

function choose(options: Option[], row: Row): Option {
  let best = options[options.length - 1];
  let fewest = Number.POSITIVE_INFINITY;
  for (let position = 0; options.length > 1 && position < options.length && fewest > 1; position++) {
    const option = options[position];
    const size = option.size(row, Math.min(fewest, COUNTED));
    if (size < fewest && !(option.isRemote && size > HARMLESS)) {
      best = option;
      fewest = size;
    }
  }
  return best;
}

/** Nested loops whose next loop is chosen for each row. It is its own result, like a cursor. */
class Search {
  public done = false;
  public value!: Row | Pause;
  private readonly open: Iterator<Row | Pause>[] = [];
  private readonly places: Place[] = [];

  public constructor(
    private start: Row | undefined,
    private readonly first: Place,
    private readonly after: (place: Place, option: Option) => Place,
    private readonly clock: Clock,
  ) {}

  public [Symbol.iterator](): Iterator<Row | Pause> {
    return this as Iterator<Row | Pause>;
  }

  public next(): this {
    const { open, places } = this;
    try {
      if (this.start) {
        this.enter(this.start, this.first);
        this.start = undefined;
      }
      while (open.length > 0) {
        const { done, value } = open[open.length - 1].next();
        if (done) {
          open.pop();
          places.pop();
        } else if (value instanceof Pause || this.enter(value, places[places.length - 1])) {
          this.value = value;
          return this;
        } else if (this.clock.isDue()) {
          this.value = this.clock.pause();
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
  private enter(row: Row, place: Place): boolean {
    const { tests, options } = place;
    for (let position = 0; position < tests.length; position++) {
      if (!tests[position](row)) {
        return false;
      }
    }
    if (options.length > 0) {
      const option = choose(options, row);
      this.open.push(option.step(row)[Symbol.iterator]());
      this.places.push(option.next ?? this.after(place, option));
    }
    return options.length === 0;
  }
}

/** No statistics can mislead it: a key with a million matches takes another way than its neighbour with one. */
export function buildCheapest(plan: PlanOf<'cheapest'>, site: Site): Step {
  const parts = plan.parts.map(part => ({ step: buildStep(part.plan, site), size: buildSize(part.plan, site) }));
  const tests = plan.tests.map(test => buildStage(test.plan, site).keeps!);
  let places = 0;

  function placeAfter(done: number[]): Place {
    const choice = choiceAfter(plan, done);
    return {
      done,
      tests: choice.tests.map(position => tests[position]),
      options: choice.options.map(position =>
        ({ position, step: parts[position].step, size: parts[position].size,
          isRemote: choice.remote.includes(position), next: undefined })),
    };
  }

  function after({ done }: Place, option: Option): Place {
    const place = placeAfter([...done, option.position]);
    option.next = ++places > MOST_PLACES ? undefined : place;
    return place;
  }

  const first = placeAfter([]);
  const step: Step = row => new Search(row, first, after, site.run.clock);
  return plan.drives ? row => drive(step(row), async () => choose(first.options, row).size(row, Number.POSITIVE_INFINITY), site) : step;
}
