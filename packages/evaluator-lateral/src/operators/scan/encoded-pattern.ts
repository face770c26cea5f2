// The fast path of a triple pattern, for a store in memory whose terms are encoded as numbers.
import type { Pattern } from '@comunica-lateral/algebra-lateral/internal';
import type * as RDF from '@rdfjs/types';
import { EMPTY, type Pause } from '../../rows/pausable';
import type { Operator } from '../../rows/pipeline';
import { ACTIVE_GRAPH, type Row } from '../../rows/row';
import { DEFAULT_GRAPH, RowTerm } from '../../rows/row-term';
import type { TimeSlice } from '../../rows/time-slice';
import type { EncodedReader } from '../../sources/memory/encoded-reader';
import type { EncodedQuads } from '../../sources/memory/encoded-store';
import { ABSENT, type TermDictionary } from '../../sources/memory/term-dictionary';
import type { ExecutionContext } from '../context';

/** Stands in for the slot of a subject or object that need not be bound: a constant, or a variable that the row binds. */
const NO_SLOT = -1;

/** Extends one row with the subject and object of each matching quad. Like a `Cursor`, it is its own iterator result. */
class EncodedPatternIterator {
  public done = false;
  public value!: Row | Pause;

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
    const { quads } = this;
    if (this.timeSlice.isOver()) {
      this.value = this.timeSlice.pause();
    } else if (quads.advance()) {
      const result = this.value = this.row.slice();
      if (this.subjectSlot !== NO_SLOT) {
        result[this.subjectSlot] = this.dictionary.node(quads.subject);
      }
      if (this.objectSlot !== NO_SLOT) {
        result[this.objectSlot] = this.dictionary.object(quads.object);
      }
    } else {
      this.done = true;
    }
    return this;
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

/** Looks up a simple pattern by term numbers. It gives the rows of `buildPattern`, with half the allocations for each lookup. */
export function buildEncodedPattern(pattern: Pattern, reader: EncodedReader, { slots, timeSlice }: ExecutionContext): Operator {
  const { dictionary } = reader;
  const slotOf = (term: RDF.Term): number => term.termType === 'Variable' ? slots.of(term.value) : NO_SLOT;
  const [subjectSlot, objectSlot] = [pattern.subject, pattern.object].map(slotOf);
  const [subject, predicate, object] = [pattern.subject, pattern.predicate, pattern.object].map(term => new RowTerm(term));
  return (row) => {
    const from = subjectSlot === NO_SLOT ? subject : row[subjectSlot];
    const to = objectSlot === NO_SLOT ? object : row[objectSlot];
    const s = from && dictionary.idOf(from);
    const p = dictionary.idOf(predicate);
    const o = to && dictionary.idOf(to);
    const g = reader.graphOf(row[ACTIVE_GRAPH] ?? DEFAULT_GRAPH);
    if (s === ABSENT || p === ABSENT || o === ABSENT || g === ABSENT) {
      return EMPTY;
    }
    const quads = reader.find(s, p, o, g);
    return new EncodedPatternIterator(quads, dictionary, timeSlice, row, from ? NO_SLOT : subjectSlot, to ? NO_SLOT : objectSlot);
  };
}
