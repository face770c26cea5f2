import { flattenTerm, inScope, type Operation, type Path, type Pattern } from '@comunica-lateral/algebra-lateral/internal';
import type * as RDF from '@rdfjs/types';
import { serviceVariables } from '../analysis/operations';
import { placementOf } from '../plan/placement';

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

/** Of the operands that no row narrows, the one with the fewest matches goes first, where that is known. */
function costOf(operand: Operation, bound: ReadonlySet<string>): number {
  const cost = rank(operand, bound);
  const size = placementOf(operand)?.size;
  return size !== undefined && (cost === Rank.ByConstant || cost === Rank.Scan) ? Rank.ByConstant + size / (size + 1) : cost;
}

/** The operand to evaluate next. Among equals it is the one written first. */
export function pickNextOperand(operands: Operation[], bound: ReadonlySet<string>): Operation {
  let best = operands[0];
  let lowest = Number.POSITIVE_INFINITY;
  for (const [position, operand] of operands.entries()) {
    if (position >= (lowest <= Rank.ByObject ? NEAR : FAR) && lowest < Rank.Last) {
      break;
    }
    const cost = costOf(operand, bound);
    if (cost < lowest) {
      [best, lowest] = [operand, cost];
    }
  }
  return best;
}
