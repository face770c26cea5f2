import type { Pattern } from '@comunica-lateral/algebra-lateral/internal';
import type * as RDF from '@rdfjs/types';
import { Atom, DEFAULT_GRAPH } from '../rows/atom';
import type { Step } from '../rows/chain';
import { type Clock, NOTHING, type Pause } from '../rows/flow';
import { ACTIVE_GRAPH, type Row } from '../rows/row';
import { ABSENT, type Atoms } from '../sources/memory/atoms';
import type { EncodedQuads } from '../sources/memory/encoded';
import type { EncodedReader } from '../sources/memory/reader';
import type { Run } from './run';

/** In place of the slot of an end that needs no binding. */
const SETTLED = -1;

/** The rows that one lookup makes of one row. It is its own result, like a cursor. */
class Ends {
  public done = false;
  public value!: Row | Pause;

  public constructor(
    private readonly quads: EncodedQuads,
    private readonly atoms: Atoms,
    private readonly clock: Clock,
    private readonly row: Row,
    private readonly subject: number,
    private readonly object: number,
  ) {}

  public [Symbol.iterator](): Iterator<Row | Pause> {
    return this as Iterator<Row | Pause>;
  }

  public next(): this {
    const { quads } = this;
    if (this.clock.isDue()) {
      this.value = this.clock.pause();
    } else if (quads.advance()) {
      const result = this.value = this.row.slice();
      if (this.subject !== SETTLED) {
        result[this.subject] = this.atoms.node(quads.subject);
      }
      if (this.object !== SETTLED) {
        result[this.object] = this.atoms.object(quads.object);
      }
    } else {
      this.done = true;
    }
    return this;
  }
}

/** Nearly all patterns have an IRI between two different ends, and no graph of their own. */
export function isSimple({ subject, predicate, object, graph }: Pattern): boolean {
  return predicate.termType === 'NamedNode' && graph.termType === 'DefaultGraph' &&
    subject.termType !== 'Quad' && object.termType !== 'Quad' && !subject.equals(object);
}

/** A simple pattern on the numbers of one store. It gives what `buildPattern` does, with half the objects for each lookup. */
export function buildEncoded(pattern: Pattern, reader: EncodedReader, { slots, clock }: Run): Step {
  const { atoms } = reader;
  const slotOf = (term: RDF.Term): number => term.termType === 'Variable' ? slots.of(term.value) : SETTLED;
  const [subjectSlot, objectSlot] = [pattern.subject, pattern.object].map(slotOf);
  const [subject, predicate, object] = [pattern.subject, pattern.predicate, pattern.object].map(term => new Atom(term));
  return (row) => {
    const from = subjectSlot === SETTLED ? subject : row[subjectSlot];
    const to = objectSlot === SETTLED ? object : row[objectSlot];
    const s = from && atoms.idOf(from);
    const p = atoms.idOf(predicate);
    const o = to && atoms.idOf(to);
    const g = reader.graphOf(row[ACTIVE_GRAPH] ?? DEFAULT_GRAPH);
    return s === ABSENT || p === ABSENT || o === ABSENT || g === ABSENT ?
      NOTHING :
      new Ends(reader.find(s, p, o, g), atoms, clock, row, from ? SETTLED : subjectSlot, to ? SETTLED : objectSlot);
  };
}
