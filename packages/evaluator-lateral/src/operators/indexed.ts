import type { Comparison, PlanOf } from '../planner/plan';
import type { Atom } from '../rows/atom';
import { firstWhere } from '../rows/best';
import type { Task } from '../rows/flow';
import { merge, type Row } from '../rows/row';
import { sort } from '../rows/sort';
import { type Compiled, Failure } from '../values/outcome';
import { compare } from '../values/standard/compare';
import { comparisonClass, equalityKey } from '../values/standard/keys';
import type { ValueOf } from '../values/standard/parse';
import { Kind } from '../values/standard/value';
import { compileNow, isTrue } from './formula';
import type { Site } from './run';

export interface Entry {
  row: Row;
  /** Its place among the solutions, by which ties are settled as they are without an index. */
  arrival: number;
  /** What the bounds are tested on. */
  measure: Atom | undefined;
}

/** The solutions that have the same terms for the equalities, and measures of one class, in the order of those. */
export interface Shelf {
  terms: Atom[];
  entries: Entry[];
}

export interface Range {
  shelf: Shelf;
  start: number;
  end: number;
}

/** The solutions of one partition. The shelves are hashed by their values: exactly, and as floats if that is needed. */
export interface Index {
  shelves: Shelf[];
  hasFloat: boolean;
  tables: (Map<string | number, Shelf[]> | undefined)[];
}

const HOLDS: Record<string, (order: number) => boolean> = {
  '<': order => order < 0, '<=': order => order <= 0, '>': order => order > 0, '>=': order => order >= 0,
};

function valuesOf(compiled: Compiled[], row: Row): Atom[] {
  return compiled.map(each => each(row)).filter((outcome): outcome is Atom => !(outcome instanceof Failure));
}

/** Builds and searches the indexes of a partition. A search gives exactly the solutions that meet the comparisons. */
export class Indexer {
  private readonly parse: ValueOf;
  private readonly output: number[];
  private readonly inners: Compiled[];
  private readonly outers: Compiled[][];
  private readonly equalities: Compiled[];
  private readonly measure: Compiled | undefined;
  private readonly bounds: { outer: Compiled; operator: Comparison['operator'] }[];

  public constructor({ equalities, bounds, output }: PlanOf<'partition'>, private readonly site: Site) {
    this.parse = site.run.semantics.standard!;
    this.output = site.run.slots.ofAll(output);
    this.inners = equalities.map(({ inner }) => compileNow(inner, site));
    this.outers = equalities.map(({ outers }) => outers.map(outer => compileNow(outer, site)));
    this.equalities = equalities.map(({ condition }) => compileNow(condition, site));
    this.measure = bounds[0] && compileNow(bounds[0].inner, site);
    this.bounds = bounds.map(({ operator, outers }) => ({ operator, outer: compileNow(outers[0], site) }));
  }

  public* index(rows: Row[]): Task<Index> {
    const { parse, site: { run: { clock } } } = this;
    const shelves = new Map<string | number, Shelf>();
    for (const [arrival, row] of rows.entries()) {
      const terms = valuesOf(this.inners, row);
      const measure = this.measure?.(row);
      const kind = measure === undefined ? '' : measure instanceof Failure ? undefined : comparisonClass(parse(measure));
      if (kind !== undefined && terms.length === this.inners.length) {
        const name = terms.reduce((all: string | number, { key }) => `${all} ${key.length}:${key}`, kind);
        const { entries } = shelves.get(name) ?? shelves.set(name, { terms, entries: [] }).get(name)!;
        entries.push({ row, arrival, measure: measure as Atom | undefined });
      }
      if (clock.isDue()) {
        yield clock.pause();
      }
    }
    for (const shelf of this.measure ? shelves.values() : []) {
      shelf.entries = yield* sort(shelf.entries, (a, b) => compare(a.measure!, b.measure!, parse)!, clock);
    }
    const all = [...shelves.values()];
    return { shelves: all, hasFloat: all.some(({ terms }) => this.hasFloat(terms)), tables: [] };
  }

  public search(index: Index, row: Row): Range[] {
    const limits = valuesOf(this.bounds.map(({ outer }) => outer), row);
    return limits.length < this.bounds.length ?
      [] :
      this.shelvesFor(index, row).map(shelf => this.within(shelf, limits)).filter(({ start, end }) => start < end);
  }

  /** The row with one of the solutions. */
  public extend(row: Row, entry: Entry): Row {
    return merge(row, entry.row, this.output)!;
  }

  private hasFloat(terms: Atom[]): boolean {
    return terms.some(atom => this.parse(atom).kind === Kind.Float);
  }

  private keyOf(terms: Atom[], isCoarse: boolean): string | number {
    const keys = terms.map(atom => equalityKey(atom, this.parse(atom), isCoarse));
    return keys.length === 1 ? keys[0] : keys.join(' ');
  }

  private shelvesFor(index: Index, row: Row): Shelf[] {
    if (this.equalities.length === 0) {
      return index.shelves;
    }
    const choices = this.outers.map(outers => valuesOf(outers, row));
    const isCoarse = index.hasFloat || choices.some(terms => this.hasFloat(terms));
    const table = index.tables[Number(isCoarse)] ??= this.hash(index.shelves, isCoarse);
    const combinations = choices.reduce((all: Atom[][], terms) => all.flatMap(start => terms.map(atom => [...start, atom])), [[]]);
    const keys = new Set(combinations.map(terms => this.keyOf(terms, isCoarse)));
    return [...keys].flatMap(key => table.get(key) ?? []).filter(({ entries }) => {
      const sample = this.extend(row, entries[0]);
      return this.equalities.every(condition => isTrue(condition(sample), this.site.run.semantics));
    });
  }

  private hash(shelves: Shelf[], isCoarse: boolean): Map<string | number, Shelf[]> {
    const table = new Map<string | number, Shelf[]>();
    for (const shelf of shelves) {
      const key = this.keyOf(shelf.terms, isCoarse);
      (table.get(key) ?? table.set(key, []).get(key)!).push(shelf);
    }
    return table;
  }

  private within(shelf: Shelf, limits: Atom[]): Range {
    let [start, end] = [0, shelf.entries.length];
    for (const [position, { operator }] of this.bounds.entries()) {
      const holds = (at: number): boolean =>
        HOLDS[operator](compare(shelf.entries[at].measure!, limits[position], this.parse) ?? Number.NaN);
      if (operator.startsWith('>')) {
        start = firstWhere(start, end, holds);
      } else {
        end = firstWhere(start, end, at => !holds(at));
      }
    }
    return { shelf, start, end };
  }
}
