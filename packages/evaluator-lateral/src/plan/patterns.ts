import { build, flattenTerm, mapTerm, type Pattern, type Values } from '@comunica-lateral/algebra-lateral/internal';
import type * as RDF from '@rdfjs/types';
import { DEFAULT_GRAPH } from '../data/dataset';
import type { Skolemizer } from '../data/skolemizer';
import type { Key, Quad } from '../data/source';
import type { Step } from '../rows/chain';
import { type Clock, type Flow, Pause } from '../rows/flow';
import { ACTIVE_GRAPH, assign, isSame, type Row, type Slots } from '../rows/row';
import type { Scope } from './scope';

/** One position of a pattern. */
export interface Position {
  /** The term to look up, if the row settles it. */
  key: (row: Row) => Key;
  /** Binds the position's variables to a term that was found. False if they do not fit. */
  unify: (row: Row, term: RDF.Term) => boolean;
}

export function positionOf(term: RDF.Term, slots: Slots): Position {
  if (term.termType === 'Variable') {
    const slot = slots.of(term.value);
    return { key: row => row[slot], unify: (row, found) => assign(row, slot, found) };
  }
  if (term.termType === 'DefaultGraph') {
    return { key: row => row[ACTIVE_GRAPH] ?? DEFAULT_GRAPH, unify: () => true };
  }
  if (term.termType !== 'Quad') {
    return { key: () => term, unify: (_row, found) => isSame(term, found) };
  }
  const [subject, predicate, object] = [term.subject, term.predicate, term.object].map(part => positionOf(part, slots));
  const variables = slots.ofAll(flattenTerm(term).filter(part => part.termType === 'Variable').map(({ value }) => value));
  return {
    key: row => variables.every(slot => row[slot]) ?
      mapTerm(term, leaf => leaf.termType === 'Variable' ? row[slots.of(leaf.value)]! : leaf) :
      undefined,
    unify: (row, found) => found.termType === 'Quad' && subject.unify(row, found.subject) &&
      predicate.unify(row, found.predicate) && object.unify(row, found.object),
  };
}

/**
 * The rows that the matches of one triple pattern make of one row. It works like a `Cursor`, but has a loop of its
 * own: in the one that all cursors share, the runtime cannot inline the calls, which costs a join a tenth of its time.
 */
class Solutions {
  public done = false;
  public value!: Row | Pause;
  private readonly quads: Iterator<Quad | Pause>;

  public constructor(
    quads: Flow<Quad>,
    private readonly clock: Clock,
    private readonly row: Row,
    private readonly skolemizer: Skolemizer | undefined,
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

  private extend(quad: Quad): Row | undefined {
    const result = this.row.slice();
    const fits = this.bind(result, this.subject, quad.subject) && this.bind(result, this.predicate, quad.predicate) &&
      this.bind(result, this.object, quad.object) && this.bind(result, this.graph, quad.graph);
    return fits ? result : undefined;
  }

  private bind(row: Row, position: Position | undefined, term: RDF.Term): boolean {
    return position === undefined || position.unify(row, this.skolemizer ? this.skolemizer.outward(term) : term);
  }
}

export function planPattern(pattern: Pattern, { run, dataset, explain }: Scope): Step {
  const terms = [pattern.subject, pattern.predicate, pattern.object];
  explain('pattern', terms.map(term => term.termType === 'Variable' ? `?${term.value}` : term.value || '…').join(' '));
  const [subject, predicate, object, graph] = [...terms, pattern.graph].map(term => positionOf(term, run.slots));
  const raw = dataset.sources.length === 1 && !dataset.from ? dataset.sources[0].raw : undefined;
  return (row) => {
    const s = subject.key(row);
    const p = predicate.key(row);
    const o = object.key(row);
    const g = graph.key(row);
    return new Solutions(
      raw && g ? raw.find(s, p, o, g) : dataset.match(s, p, o, g), run.clock, row, g && raw?.skolemizer,
      s ? undefined : subject, p ? undefined : predicate, o ? undefined : object, g ? undefined : graph,
    );
  };
}

export function planValues({ variables, bindings }: Values, { run: { slots, clock }, explain }: Scope): Step {
  explain('values');
  const targets = slots.ofAll(variables.map(({ value }) => value));
  return function* (row: Row): Flow<Row> {
    for (const entry of bindings) {
      const result = row.slice();
      const agrees = variables.every((variable, position) => {
        const term = build.cell(entry, variable);
        return !term || assign(result, targets[position], term);
      });
      if (agrees) {
        yield result;
      }
      if (clock.isDue()) {
        yield clock.pause();
      }
    }
  };
}
