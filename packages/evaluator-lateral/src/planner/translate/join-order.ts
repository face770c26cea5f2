// Picks the next operand of a join, from the shape of each operand and the variables that are bound so far.
import { flattenTerm, inputsOf, inScope, type Operation, type Path, type Pattern } from '@comunica-lateral/algebra-lateral/internal';
import type * as RDF from '@rdfjs/types';
import { serviceVariables } from '../analysis/operations';
import { placementOf } from '../plan/placement';

/** How many operands are looked at once a good one has been found, and how many otherwise. This keeps planning a huge join linear. */
const SHORT_LOOKAHEAD = 32;
const LONG_LOOKAHEAD = 256;

/** What an operand is likely to cost, given the variables that are bound by then. Lower goes first. */
const enum Rank {
  /** A pattern whose subject and object are both known, so it only tests the row. */
  Check,
  /** A pattern whose subject is known. */
  BySubject,
  /** A pattern whose object is a bound variable. */
  ByObject,
  /** A VALUES table. */
  Table,
  /** Another operation that shares a variable with the row. */
  Connected,
  /** A pattern whose object is a constant. That is often a class, with more matches than an object from the row has. */
  ByConstant,
  /** A pattern of which neither end is known. */
  Scan,
  /** An operation that shares no variable with the row, and starts with no pattern. */
  Unconnected,
  /** An operation with a `SERVICE ?target` whose target is not bound yet. */
  Last,
}

function rankTriple({ subject, object }: Pattern | Path, bound: ReadonlySet<string>): Rank {
  const isKnown = (term: RDF.Term): boolean =>
    term.termType === 'Quad' ? flattenTerm(term).every(isKnown) : term.termType !== 'Variable' || bound.has(term.value);
  if (isKnown(subject)) {
    return isKnown(object) ? Rank.Check : Rank.BySubject;
  }
  if (!isKnown(object)) {
    return Rank.Scan;
  }
  return object.termType === 'Variable' ? Rank.ByObject : Rank.ByConstant;
}

/** A sub-select, a UNION or an OPTIONAL is as good a start as the patterns that it starts with. */
function rankUnconnected(operand: Operation): Rank {
  const inputs = inputsOf(operand).slice(0, operand.type === 'join' || operand.type === 'union' ? undefined : 1);
  const ranks = inputs.map(input => Math.max(Rank.Connected, rank(input, new Set())));
  return ranks.length === 0 ? Rank.Unconnected : ranks.reduce((a, b) => operand.type === 'union' ? Math.max(a, b) : Math.min(a, b));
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
      return [...inScope(operand)].some(name => bound.has(name)) ? Rank.Connected : rankUnconnected(operand);
  }
}

/** The rank of an operand. Patterns that the row does not narrow are ordered by their number of matches, where the sources told it. */
function costOf(operand: Operation, bound: ReadonlySet<string>): number {
  const cost = rank(operand, bound);
  const size = placementOf(operand)?.size;
  return size !== undefined && (cost === Rank.ByConstant || cost === Rank.Scan) ? Rank.ByConstant + size / (size + 1) : cost;
}

/**
 * The operand to evaluate next. Among equals it is the one written first.
 *
 *     ?x :name ?n . ?x a :Person . ?s :knows ?x, with ?s bound    →    ?s :knows ?x
 */
export function pickNextOperand(operands: Operation[], bound: ReadonlySet<string>): Operation {
  let best = operands[0];
  let lowest = Number.POSITIVE_INFINITY;
  for (const [position, operand] of operands.entries()) {
    if (position >= (lowest <= Rank.ByObject ? SHORT_LOOKAHEAD : LONG_LOOKAHEAD) && lowest < Rank.Last) {
      break;
    }
    const cost = costOf(operand, bound);
    if (cost < lowest) {
      [best, lowest] = [operand, cost];
    }
  }
  return best;
}
