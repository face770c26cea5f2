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

/** In place of the slot of an end that needs no binding. */
const SETTLED = -1;

/** The rows that one lookup makes of one row. It is its own result, like a cursor. */
class Ends {
  public done = false;
  public value!: Row | Pause;

  public constructor(
    private readonly quads: EncodedQuads,
    private readonly dictionary: TermDictionary,
    private readonly timeSlice: TimeSlice,
    private readonly row: Row,
    private readonly subject: number,
    private readonly object: number,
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
      if (this.subject !== SETTLED) {
        result[this.subject] = this.dictionary.node(quads.subject);
      }
      if (this.object !== SETTLED) {
        result[this.object] = this.dictionary.object(quads.object);
      }
    } else {
      this.done = true;
    }
    return this;
  }
}

/** Nearly all patterns have an IRI between two different ends, and no graph of their own. */
export function isSimplePattern({ subject, predicate, object, graph }: Pattern): boolean {
  return predicate.termType === 'NamedNode' && graph.termType === 'DefaultGraph' &&
    subject.termType !== 'Quad' && object.termType !== 'Quad' && !subject.equals(object);
}

/** A simple pattern on the numbers of one store. It gives what `buildPattern` does, with half the objects for each lookup. */
export function buildEncodedPattern(pattern: Pattern, reader: EncodedReader, { slots, timeSlice }: ExecutionContext): Operator {
  const { dictionary } = reader;
  const slotOf = (term: RDF.Term): number => term.termType === 'Variable' ? slots.of(term.value) : SETTLED;
  const [subjectSlot, objectSlot] = [pattern.subject, pattern.object].map(slotOf);
  const [subject, predicate, object] = [pattern.subject, pattern.predicate, pattern.object].map(term => new RowTerm(term));
  return (row) => {
    const from = subjectSlot === SETTLED ? subject : row[subjectSlot];
    const to = objectSlot === SETTLED ? object : row[objectSlot];
    const s = from && dictionary.idOf(from);
    const p = dictionary.idOf(predicate);
    const o = to && dictionary.idOf(to);
    const g = reader.graphOf(row[ACTIVE_GRAPH] ?? DEFAULT_GRAPH);
    return s === ABSENT || p === ABSENT || o === ABSENT || g === ABSENT ?
      EMPTY :
      new Ends(reader.find(s, p, o, g), dictionary, timeSlice, row, from ? SETTLED : subjectSlot, to ? SETTLED : objectSlot);
  };
}
