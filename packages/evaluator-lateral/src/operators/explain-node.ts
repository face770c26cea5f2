import { type PausableIterable, Pause } from '../rows/pausable';
import type { Invocation, Stage } from '../rows/pipeline';
import type { Row } from '../rows/row';

/** The calls of one stage, its rows, and the time in which it was working or waiting on at least one call. */
class Meter {
  public calls = 0;
  public rows = 0;
  public milliseconds = 0;
  private active = 0;
  private since = 0;

  public* count(start: () => PausableIterable<Row>): PausableIterable<Row> {
    let isActive = true;
    this.calls++;
    this.enter();
    try {
      for (const item of start()) {
        if (item instanceof Pause) {
          yield item;
          continue;
        }
        this.rows++;
        isActive = this.leave();
        yield item;
        isActive = this.enter();
      }
    } finally {
      if (isActive) {
        this.leave();
      }
    }
  }

  private enter(): true {
    this.since = this.active++ === 0 ? performance.now() : this.since;
    return true;
  }

  private leave(): false {
    this.milliseconds += --this.active === 0 ? performance.now() - this.since : 0;
    return false;
  }
}

const meters = new WeakMap<Stage, Meter>();

/** One operator in the physical plan. Its figures are read when the plan is printed. */
export class ExplainNode {
  /** Gives what the operator chose while it ran. */
  public note: () => string = () => '';
  private meters: Meter[] = [];

  /** @param onAdd Hands a new line, and the one above it, to the engine's logger. */
  public constructor(
    public readonly operator: string,
    private readonly detail: string,
    private readonly onAdd: (line: ExplainNode, parent: ExplainNode) => void,
  ) {}

  public get calls(): number {
    return this.meters[0].calls;
  }

  public get rows(): number {
    return this.meters.at(-1)!.rows;
  }

  /** It includes the operators below. */
  public get milliseconds(): number {
    return Math.round(10 * this.meters.reduce((sum, { milliseconds }) => sum + milliseconds, 0)) / 10;
  }

  public get how(): string {
    return [this.detail, this.note()].filter(Boolean).join('; ');
  }

  public add(operator: string, detail: string): ExplainNode {
    const line = new ExplainNode(operator, detail, this.onAdd);
    // An operator that fails to be built is never measured.
    line.meters = [new Meter()];
    this.onAdd(line, this);
    return line;
  }

  /** Counts the operator's stages. Those of its left operand are counted already. */
  public measure(stages: Stage[]): Stage[] {
    const counted = (stages.length > 0 ? stages : [{ run: (row: Row): PausableIterable<Row> => [row] }]).map((stage): Stage => {
      if (meters.has(stage)) {
        return stage;
      }
      const meter = new Meter();
      const wrapped: Stage = { ...stage, run: (row: Row, invocation: Invocation): PausableIterable<Row> => meter.count(() => stage.run(row, invocation)) };
      wrapped.predicate &&= (row): boolean => [...wrapped.run(row, { row })].length > 0;
      meters.set(wrapped, meter);
      return wrapped;
    });
    this.meters = counted.map(stage => meters.get(stage)!);
    return counted;
  }
}
