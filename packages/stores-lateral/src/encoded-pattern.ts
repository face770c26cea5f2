// The fast path of a triple pattern, for a store in memory whose terms are encoded as numbers.
import type { Pattern } from '@comunica-lateral/algebra-lateral/internal';
import { EMPTY, type PausableIterable, type Pause } from '@comunica-lateral/evaluator-lateral/lib/rows/pausable';
import { ACTIVE_GRAPH, type Row, type Slots } from '@comunica-lateral/evaluator-lateral/lib/rows/row';
import { DEFAULT_GRAPH, RowTerm } from '@comunica-lateral/evaluator-lateral/lib/rows/row-term';
import type { TimeSlice } from '@comunica-lateral/evaluator-lateral/lib/rows/time-slice';
import type { CompiledPattern } from '@comunica-lateral/evaluator-lateral/lib/sources/source';
import type * as RDF from '@rdfjs/types';
import type { EncodedReader } from './encoded-reader';
import { type EncodedQuads, type Id, NO_MATCH, UNDECIDED } from './encoded-store';
import type { PredicateReader } from './predicate-reader';
import { ABSENT, type TermDictionary } from './term-dictionary';

/** Stands in for the slot of a subject or object that need not be bound: a constant, or a variable that the row binds. */
const NO_SLOT = -1;
/** Skipping this many quads counts as one unit of work. */
const SKIPS_PER_TICK = 32;

/** Extends one row with the subject and object of each matching quad. Like a `Cursor`, it is its own iterator result. */
class EncodedPatternIterator {
  public done = false;
  public value!: Row | Pause;
  /** If set, a quad is skipped if its subject is known not to have `requiredObject` for this other predicate. */
  public required: PredicateReader | undefined = undefined;
  public requiredObject = 0;

  public constructor(
    private readonly quads: EncodedQuads,
    private readonly dictionary: TermDictionary,
    private readonly timeSlice: TimeSlice,
    private readonly row: Row,
    private readonly subjectSlot: number,
    private readonly objectSlot: number,
  ) {}

  public [Symbol.iterator](): Iterator<Row | Pause> {
    return this as Iterator<Row | Pause>;
  }

  public next(): this {
    const { quads, timeSlice } = this;
    while (!timeSlice.isOver()) {
      const found = this.required ? this.skipToRequired(this.required) : quads.advance();
      if (found === false) {
        this.done = true;
        return this;
      }
      if (found) {
        const result = this.value = this.row.slice();
        if (this.subjectSlot !== NO_SLOT) {
          result[this.subjectSlot] = this.dictionary.rowTerm(quads.subject);
        }
        if (this.objectSlot !== NO_SLOT) {
          result[this.objectSlot] = this.dictionary.rowTerm(quads.object);
        }
        return this;
      }
    }
    this.value = timeSlice.pause();
    return this;
  }

  /** Advances to the next quad that may have the required object. Gives false at the end, and `undefined` if it has found none yet. */
  private skipToRequired(required: PredicateReader): boolean | undefined {
    const { quads, requiredObject } = this;
    for (let step = 0; step < SKIPS_PER_TICK; step++) {
      if (!quads.advance()) {
        return false;
      }
      const object = required.onlyObject(quads.subject);
      if (object === requiredObject || object === UNDECIDED) {
        return true;
      }
    }
    return undefined;
  }
}

/**
 * Whether a pattern has an IRI as predicate, no graph term, and a subject and object that differ and are not triple terms. Nearly
 * all patterns do.
 */
export function isSimplePattern({ subject, predicate, object, graph }: Pattern): boolean {
  return predicate.termType === 'NamedNode' && graph.termType === 'DefaultGraph' &&
    subject.termType !== 'Quad' && object.termType !== 'Quad' && !subject.equals(object);
}

/** Looks up a simple pattern by term numbers. It gives the rows of `buildPattern`, without decoding a term that no one reads. */
export class EncodedPattern implements CompiledPattern {
  public readonly subjectSlot: number;
  private readonly objectSlot: number;
  private readonly subject: RowTerm;
  private readonly predicate: RowTerm;
  private readonly object: RowTerm;
  private readonly dictionary: TermDictionary;
  private readonly timeSlice: TimeSlice;
  /** The active graph of the last row, and the predicate's quads in that graph. `null` stands for no row yet. */
  private lastGraph: RowTerm | undefined | null = null;
  private lastQuads: PredicateReader | undefined = undefined;

  public constructor(pattern: Pattern, private readonly reader: EncodedReader, slots: Slots, timeSlice: TimeSlice) {
    const slotOf = (term: RDF.Term): number => term.termType === 'Variable' ? slots.of(term.value) : NO_SLOT;
    this.subjectSlot = slotOf(pattern.subject);
    this.objectSlot = slotOf(pattern.object);
    this.subject = new RowTerm(pattern.subject);
    this.predicate = new RowTerm(pattern.predicate);
    this.object = new RowTerm(pattern.object);
    this.dictionary = reader.dictionary;
    this.timeSlice = timeSlice;
  }

  public match(row: Row, siblings: readonly CompiledPattern[] = EMPTY): PausableIterable<Row> {
    const quads = this.quadsFor(row);
    const s = this.subjectOf(row);
    const o = this.objectOf(row);
    if (!quads || s === ABSENT || o === ABSENT) {
      return EMPTY;
    }
    if (s !== undefined) {
      const only = quads.onlyObject(s);
      if (only !== UNDECIDED) {
        return only === NO_MATCH || (o !== undefined && o !== only) ? EMPTY : [this.withObject(row.slice(), only)];
      }
      if (o !== undefined) {
        quads.recordCheck();
      }
    }
    const [subjectSlot, objectSlot] = [s === undefined ? this.subjectSlot : NO_SLOT, o === undefined ? this.objectSlot : NO_SLOT];
    const matches = new EncodedPatternIterator(quads.find(s, o), this.dictionary, this.timeSlice, row, subjectSlot, objectSlot);
    for (let position = 0; s === undefined && !matches.required && position < siblings.length; position++) {
      const sibling = siblings[position];
      const object = sibling instanceof EncodedPattern && sibling.reader === this.reader ? sibling.objectOf(row) : undefined;
      if (object !== undefined && object !== ABSENT) {
        matches.required = (sibling as EncodedPattern).quadsFor(row);
        matches.requiredObject = object;
      }
    }
    return matches;
  }

  public hasSubject(row: Row): boolean {
    return this.subjectSlot === NO_SLOT || row[this.subjectSlot] !== undefined;
  }

  public extendInPlace(row: Row): boolean | undefined {
    const s = this.subjectOf(row)!;
    const only = s === ABSENT ? NO_MATCH : this.quadsFor(row)?.onlyObject(s) ?? NO_MATCH;
    if (only === UNDECIDED || only === NO_MATCH) {
      return only === UNDECIDED ? undefined : false;
    }
    const o = this.objectOf(row);
    if (o === undefined) {
      row[this.objectSlot] = this.dictionary.rowTerm(only);
    }
    return o === undefined || o === only;
  }

  public size(row: Row, limit: number): number {
    const s = this.subjectOf(row);
    const o = this.objectOf(row);
    return s === ABSENT || o === ABSENT ? 0 : this.quadsFor(row)?.size(s, o, limit) ?? 0;
  }

  private withObject(row: Row, object: number): Row {
    if (this.objectSlot !== NO_SLOT) {
      row[this.objectSlot] ??= this.dictionary.rowTerm(object);
    }
    return row;
  }

  private subjectOf(row: Row): Id {
    const rowTerm = this.subjectSlot === NO_SLOT ? this.subject : row[this.subjectSlot];
    return rowTerm === undefined ? undefined : this.dictionary.idOf(rowTerm);
  }

  private objectOf(row: Row): Id {
    const rowTerm = this.objectSlot === NO_SLOT ? this.object : row[this.objectSlot];
    return rowTerm === undefined ? undefined : this.dictionary.idOf(rowTerm);
  }

  /** The predicate's quads in the row's active graph, or `undefined` if the store lacks the predicate or the graph. */
  private quadsFor(row: Row): PredicateReader | undefined {
    if (row[ACTIVE_GRAPH] !== this.lastGraph) {
      this.lastGraph = row[ACTIVE_GRAPH];
      const [predicate, graph] = [this.dictionary.idOf(this.predicate), this.reader.graphOf(this.lastGraph ?? DEFAULT_GRAPH)];
      this.lastQuads = predicate === ABSENT || graph === ABSENT ? undefined : this.reader.predicateReader(predicate, graph);
    }
    return this.lastQuads;
  }
}
