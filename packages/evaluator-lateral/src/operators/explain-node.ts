// Measures the calls, rows and time of each operator, for `--explain physical`.
import { type PausableIterable, Pause } from '../rows/pausable';
import type { Invocation, Stage } from '../rows/pipeline';
import type { Row } from '../rows/row';

/** Counts the calls and rows of one stage, and the time during which at least one of its calls was working or waiting. */
class Meter {
  public calls = 0;
  public rows = 0;
  public milliseconds = 0;
  private activeCalls = 0;
  private activeSince = 0;

  /** Passes on the rows of one call. The clock stops while the consumer has a row, and runs during a pause. */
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
    this.activeSince = this.activeCalls++ === 0 ? performance.now() : this.activeSince;
    return true;
  }

  private leave(): false {
    this.milliseconds += --this.activeCalls === 0 ? performance.now() - this.activeSince : 0;
    return false;
  }
}

const stageMeters = new WeakMap<Stage, Meter>();

/** One operator in the physical plan. Its figures are read when the plan is printed. */
export class ExplainNode {
  /** Describes what the operator decided at run time, such as to build an index. The operator sets it. */
  public note: () => string = () => '';
  private meters: Meter[] = [];

  /** @param onAdd Hands a new node and its parent to Comunica's logger. */
  public constructor(
    public readonly operator: string,
    private readonly detail: string,
    private readonly onAdd: (node: ExplainNode, parent: ExplainNode) => void,
  ) {}

  public get calls(): number {
    return this.meters[0].calls;
  }

  public get rows(): number {
    return this.meters.at(-1)!.rows;
  }

  /** Includes the time of the operators below this one. */
  public get milliseconds(): number {
    return Math.round(10 * this.meters.reduce((sum, { milliseconds }) => sum + milliseconds, 0)) / 10;
  }

  /** The planner's description of the operator, followed by its `note`. */
  public get how(): string {
    return [this.detail, this.note()].filter(Boolean).join('; ');
  }

  /** Adds a child node. */
  public add(operator: string, detail: string): ExplainNode {
    const node = new ExplainNode(operator, detail, this.onAdd);
    // An operator that fails to be built never gets to `measure`, and must still print.
    node.meters = [new Meter()];
    this.onAdd(node, this);
    return node;
  }

  /** Wraps the operator's stages in meters. Stages that it took over from its left input keep the meters that they have. */
  public measure(stages: Stage[]): Stage[] {
    const counted = (stages.length > 0 ? stages : [{ run: (row: Row): PausableIterable<Row> => [row] }]).map((stage): Stage => {
      if (stageMeters.has(stage)) {
        return stage;
      }
      const meter = new Meter();
      const run = (row: Row, invocation: Invocation): PausableIterable<Row> => meter.count(() => stage.run(row, invocation));
      const wrapped: Stage = { ...stage, run, operator: undefined };
      wrapped.predicate &&= (row): boolean => [...wrapped.run(row, { row })].length > 0;
      stageMeters.set(wrapped, meter);
      return wrapped;
    });
    this.meters = counted.map(stage => stageMeters.get(stage)!);
    return counted;
  }
}
