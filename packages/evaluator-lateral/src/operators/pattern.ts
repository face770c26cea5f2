import { estimate } from '../planner/estimate';
import type { PlanOf } from '../planner/plan';
import { Atom } from '../rows/atom';
import type { Step } from '../rows/chain';
import { type Clock, type Flow, Pause } from '../rows/flow';
import { attribute, type Row } from '../rows/row';
import type { Dataset } from '../sources/dataset';
import { EncodedReader } from '../sources/memory/reader';
import type { Match } from '../sources/source';
import { drive } from './driver';
import { buildEncoded, isSimple } from './encoded';
import { type Position, positionOf } from './position';
import type { Site } from './run';

/**
 * The rows that the matches of one triple pattern make of one row. It works like a `Cursor`, but has a loop of its
 * own: in the one that all cursors share, the runtime cannot inline the calls, which costs a join a tenth of its time.
 */
class Solutions {
  public done = false;
  public value!: Row | Pause;
  private readonly quads: Iterator<Match | Pause>;

  public constructor(
    quads: Flow<Match>,
    private readonly clock: Clock,
    private readonly row: Row,
    // The positions that the lookup left open.
    private readonly subject: Position | undefined,
    private readonly predicate: Position | undefined,
    private readonly object: Position | undefined,
    private readonly graph: Position | undefined,
  ) {
    this.quads = quads[Symbol.iterator]();
  }

  public [Symbol.iterator](): Iterator<Row | Pause> {
    return this as Iterator<Row | Pause>;
  }

  public next(): this {
    try {
      while (!this.clock.isDue()) {
        const next = this.quads.next();
        if (next.done) {
          this.done = true;
          return this;
        }
        const value = next.value instanceof Pause ? next.value : this.extend(next.value);
        if (value) {
          this.value = value;
          return this;
        }
      }
    } catch (error: unknown) {
      this.return();
      throw error;
    }
    this.value = this.clock.pause();
    return this;
  }

  public return(): this {
    this.quads.return?.();
    this.done = true;
    return this;
  }

  private extend(quad: Match): Row | undefined {
    const result = this.row.slice();
    const fits = this.bind(result, this.subject, quad.subject) && this.bind(result, this.predicate, quad.predicate) &&
      this.bind(result, this.object, quad.object) && this.bind(result, this.graph, quad.graph);
    attribute(result, quad.provenance);
    return fits ? result : undefined;
  }

  private bind(row: Row, position: Position | undefined, found: Atom): boolean {
    return position === undefined || position.unify(row, found);
  }
}

function describeTables({ sources }: Dataset, predicate: Atom): string {
  const hashed = sources.reduce((sum, { reader }) => sum + (reader?.hashed?.(predicate) ?? 0), 0);
  return hashed > 0 ? `after many lookups, ${hashed} quads hashed` : '';
}

export function buildPattern({ pattern, route, drives }: PlanOf<'pattern'>, site: Site): Step {
  const { slots, clock } = site.run;
  const dataset = site.catalog.dataset.only(route.sources);
  const [subject, predicate, object, graph] = [pattern.subject, pattern.predicate, pattern.object, pattern.graph].map(term =>
    positionOf(term, slots));
  if (site.line && pattern.predicate.termType === 'NamedNode') {
    site.line.note = (): string => describeTables(dataset, new Atom(pattern.predicate));
  }
  const reader = dataset.sources.length === 1 && !dataset.from && dataset.sources[0].reader;
  const step: Step = reader instanceof EncodedReader && isSimple(pattern) ? buildEncoded(pattern, reader, site.run) : (row): Flow<Row> => {
    const s = subject.key(row);
    const p = predicate.key(row);
    const o = object.key(row);
    const g = graph.key(row);
    return new Solutions(
      dataset.match(s, p, o, g), clock, row,
      s ? undefined : subject, p ? undefined : predicate, o ? undefined : object, g ? undefined : graph,
    );
  };
  return drives ? row => drive(step(row), () => estimate(pattern, dataset.sources), site) : step;
}
