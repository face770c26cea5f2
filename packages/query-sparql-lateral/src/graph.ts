// Makes the quads of a CONSTRUCT or a DESCRIBE a graph: only what RDF allows, and each triple once.
import { isWellFormed } from '@comunica-lateral/algebra-lateral/internal';
import { termKey } from '@comunica-lateral/evaluator-lateral/lib/rows/equality';
import type * as RDF from '@rdfjs/types';

/** About what an entry of a set takes beside its characters. */
const ENTRY_BYTES = 64;
/** A `Set` holds no more entries than this, whatever the budget. */
const MAX_ENTRIES = 2 ** 24;

/** Gives a test that passes each well-formed quad the first time. Once `megabytes` are used up, it remembers no further ones. */
export function graphFilter(megabytes: number): (quad: RDF.Quad) => boolean {
  const seen = new Set<string>();
  let room = megabytes * 2 ** 20;
  return (quad) => {
    if (!isWellFormed(quad)) {
      return false;
    }
    const key = termKey(quad) + termKey(quad.graph);
    if (seen.has(key)) {
      return false;
    }
    room -= ENTRY_BYTES + key.length;
    if (room >= 0 && seen.size < MAX_ENTRIES) {
      seen.add(key);
    }
    return true;
  };
}
