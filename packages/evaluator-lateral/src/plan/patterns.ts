import { build, flattenTerm, mapTerm, type Pattern, type Values } from '@comunica-lateral/algebra-lateral/internal';
import type * as RDF from '@rdfjs/types';
import { DEFAULT_GRAPH } from '../data/dataset';
import type { Key } from '../data/source';
import type { Step } from '../rows/chain';
import { type Flow, Pause } from '../rows/flow';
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

export function planPattern(pattern: Pattern, { run, dataset, explain }: Scope): Step {
  const terms = [pattern.subject, pattern.predicate, pattern.object];
  explain('pattern', terms.map(term => term.termType === 'Variable' ? `?${term.value}` : term.value || '…').join(' '));
  const [subject, predicate, object, graph] = [...terms, pattern.graph].map(term => positionOf(term, run.slots));
  return function* (row: Row): Flow<Row> {
    const s = subject.key(row);
    const p = predicate.key(row);
    const o = object.key(row);
    const g = graph.key(row);
    for (const quad of dataset.match(s, p, o, g)) {
      if (quad instanceof Pause) {
        yield quad;
        continue;
      }
      const result = row.slice();
      if ((s ?? subject.unify(result, quad.subject)) && (p ?? predicate.unify(result, quad.predicate)) &&
        (o ?? object.unify(result, quad.object)) && (g ?? graph.unify(result, quad.graph))) {
        yield result;
      }
    }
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
