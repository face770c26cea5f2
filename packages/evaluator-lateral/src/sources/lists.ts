// Reads RDF lists by looking up one cell after another.
import { build, isWritable, printTerm } from '@comunica-lateral/algebra-lateral/internal';
import type * as RDF from '@rdfjs/types';
import { taskOf } from '../rows/consume';
import { collect, flatMap, type PausableIterable, Pause, type Task } from '../rows/pausable';
import { DistinctTerms } from '../rows/row-map';
import { Provenance, RowTerm } from '../rows/row-term';
import type { TimeSlice } from '../rows/time-slice';
import type { Dataset } from './dataset';

const rdf = (name: string): RDF.NamedNode => build.DF.namedNode(`http://www.w3.org/1999/02/22-rdf-syntax-ns#${name}`);
export const FIRST: RDF.NamedNode = rdf('first');
export const REST: RDF.NamedNode = rdf('rest');
export const NIL: RDF.NamedNode = rdf('nil');

/** A term that a lookup has found, with the provenance of its quad. */
export type Found = [term: RowTerm, provenance?: Provenance];

/** A list is cyclic or broken. */
export class ListError extends Error {}

const describe = ({ term }: RowTerm): string => isWritable(term) ? printTerm(term) : `_:${term.value}`;

/** Reads the lists of a dataset. Each method takes the graph to read them in. */
export class ListReader {
  private readonly first = new RowTerm(FIRST);
  private readonly rest = new RowTerm(REST);
  private readonly nil = new RowTerm(NIL);

  /** @param caller The name of the function that reads the lists, for errors. */
  public constructor(private readonly caller: string, private readonly dataset: Dataset, private readonly timeSlice: TimeSlice) {}

  /** The members of a list, in order. A term that is no list has none. Throws on reaching a cycle or a broken cell. */
  public* members(head: RowTerm, graph: RowTerm): PausableIterable<Found> {
    const seen = new DistinctTerms();
    let start: RowTerm | undefined;
    const listError = (fault: string): Error =>
      new ListError(`${this.caller} cannot read the list ${describe(head)}${start ? `, which starts with ${describe(start)}` : ''}. ` +
        `It is ${fault}.`);
    for (let cell = head, position = 0; !cell.isSame(this.nil); position++) {
      if (!seen.add(cell)) {
        throw listError(`cyclic: it comes back to an earlier cell after ${position} ${position === 1 ? 'member' : 'members'}`);
      }
      const [firsts, rests] = [yield* this.objectsOf(cell, this.first, graph), yield* this.objectsOf(cell, this.rest, graph)];
      start ??= firsts.at(0)?.[0];
      if (position === 0 && firsts.length + rests.length === 0) {
        return;
      }
      if (firsts.length !== 1 || rests.length !== 1) {
        const [{ length }, name] = firsts.length === 1 ? [rests, 'rdf:rest'] : [firsts, 'rdf:first'];
        throw listError(`broken: its cell at index ${position} has ${length === 0 ? 'no' : 'more than one'} ${name}`);
      }
      yield [firsts[0][0], Provenance.join(firsts[0][1], rests[0][1])];
      [[cell]] = rests;
      if (this.timeSlice.isOver()) {
        yield this.timeSlice.pause();
      }
    }
  }

  /** All lists: the cells that are not the rest of another, and `rdf:nil` if it is the object of anything but `rdf:rest`. */
  public* heads(graph: RowTerm): PausableIterable<RowTerm> {
    const { dataset } = this;
    const seen = new DistinctTerms();
    for (const cell of flatMap(dataset.match(undefined, this.rest, undefined, graph), ({ subject }) => [subject])) {
      if (cell instanceof Pause || (seen.add(cell) && !(yield* taskOf(dataset.has(undefined, this.rest, cell, graph))))) {
        yield cell;
      } else if (this.timeSlice.isOver()) {
        yield this.timeSlice.pause();
      }
    }
    for (const quad of dataset.match(undefined, undefined, this.nil, graph)) {
      if (quad instanceof Pause) {
        yield quad;
      } else if (!quad.predicate.isSame(this.rest)) {
        yield this.nil;
        return;
      }
    }
  }

  /** The objects of a cell. A triple that is in several sources counts once. */
  private* objectsOf(cell: RowTerm, predicate: RowTerm, graph: RowTerm): Task<Found[]> {
    const quads = this.dataset.match(cell, predicate, undefined, graph);
    const found = yield* collect(flatMap(quads, ({ object, provenance }): Found[] => [[object, provenance]]));
    return found.filter(([object], position) => position === 0 || !object.isSame(found[0][0]));
  }
}
