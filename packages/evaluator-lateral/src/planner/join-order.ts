import {
  flattenTerm, inScope, type Operation, type Path, type Pattern,
} from '@comunica-lateral/algebra-lateral/internal';
import type * as RDF from '@rdfjs/types';
import { Atom } from '../rows/atom';
import type { Dataset } from '../sources/dataset';
import { constantIn, type Key } from '../sources/source';
import { serviceVariables } from './traits';

/** How many matches of a pattern are read, at most, to find the smallest of several. */
const RACE_LENGTH = 200;

/** How many operands are looked at, with and without a good one among them. This keeps the planning of a huge join linear. */
const [NEAR, FAR] = [32, 256];

/** What an operand is likely to cost, given the variables that are bound by then. Lower goes first. */
const enum Rank { Check, BySubject, ByObject, Table, Connected, ByConstant, Scan, Unconnected, Last }

function rankTriple({ subject, object }: Pattern | Path, bound: ReadonlySet<string>): Rank {
  const isKnown = (term: RDF.Term): boolean =>
    term.termType === 'Quad' ? flattenTerm(term).every(isKnown) : term.termType !== 'Variable' || bound.has(term.value);
  if (isKnown(subject)) {
    return isKnown(object) ? Rank.Check : Rank.BySubject;
  }
  // A constant object is often a class, and one from the row is not.
  return isKnown(object) ? object.termType === 'Variable' ? Rank.ByObject : Rank.ByConstant : Rank.Scan;
}

function rank(operand: Operation, bound: ReadonlySet<string>): Rank {
  switch (operand.type) {
    case 'pattern': case 'path':
      return rankTriple(operand, bound);
    case 'bgp':
      return operand.patterns.reduce((best, pattern) => Math.min(best, rankTriple(pattern, bound)), Rank.Scan);
    case 'filter':
      return rank(operand.input, bound);
    case 'values':
      return Rank.Table;
    default:
      if (serviceVariables(operand).some(name => !bound.has(name))) {
        return Rank.Last;
      }
      return [...inScope(operand)].some(name => bound.has(name)) ? Rank.Connected : Rank.Unconnected;
  }
}

/** Reads the matches of all patterns in step until one has no more. Counting them could take a scan of the store. */
function smallest(patterns: Pattern[], dataset: Dataset): Pattern {
  const key = (term: RDF.Term): Key => constantIn(term) && new Atom(term);
  const readers = patterns.map(({ subject, predicate, object, graph }) =>
    dataset.match(key(subject), key(predicate), key(object), key(graph))[Symbol.iterator]());
  try {
    for (let read = 0; read < RACE_LENGTH; read++) {
      const results = readers.map(reader => reader.next());
      const ended = results.findIndex(result => result.done);
      if (ended >= 0) {
        return patterns[ended];
      }
    }
    return patterns[0];
  } finally {
    readers.forEach(reader => reader.return?.());
  }
}

/** The operand to evaluate next. Among equals it is the one written first. */
export function pickNext(operands: Operation[], bound: ReadonlySet<string>, dataset: Dataset): Operation {
  let best: Operation[] = [];
  let lowest = Number.POSITIVE_INFINITY;
  for (const [position, operand] of operands.entries()) {
    if (position >= (lowest <= Rank.ByObject ? NEAR : FAR) && lowest < Rank.Last) {
      break;
    }
    const cost = rank(operand, bound);
    if (cost < lowest) {
      [best, lowest] = [[], cost];
    }
    if (cost === lowest) {
      best.push(operand);
    }
  }
  const patterns = best.filter(operand => operand.type === 'pattern').slice(0, 8);
  const isDirect = dataset.sources.every(({ way }) => way === 'memory');
  return lowest >= Rank.ByConstant && patterns.length > 1 && isDirect ? smallest(patterns, dataset) : best[0];
}
