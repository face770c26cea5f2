// The notes that the planner puts on algebra to say who answers it. A leaf that has its note is "placed", and is never placed again.
import { mapChildren, type Operation } from '@comunica-lateral/algebra-lateral/internal';
import type { Source } from '../../sources/source';
import type { Flags, Route } from './nodes';

/**
 * What is being planned, which decides how much may be pushed down to a source.
 * - `query`: a whole WHERE clause. The order of its rows matters.
 * - `sorted here`: the same, after the source has cut short the rows that it had sorted.
 * - `subtree`: a part of one.
 * - `patterns`: an operation that could not be pushed down after all. It is split, and a BGP is looked up pattern by pattern.
 */
export type PushdownMode = 'query' | 'sorted here' | 'subtree' | 'patterns';

/** Who answers a leaf. */
export interface Placement extends Route {
  /** The name of a pushdown, or `lookups` if each source is asked for single quads. A pattern in memory is always answered so. */
  access: string;
  flags?: Flags;
  /** About how many matches the operation's rarest pattern has, if the sources were asked. */
  size?: number;
}

/** Whether a LATERAL that a source could evaluate is split into its sides instead, and why, in the words that `--explain` prints. */
export interface Verdict {
  isSplit: boolean;
  reason: string;
}

type Placed = Operation & { placement?: Placement; verdict?: Verdict };

export function verdictOf(operation: Operation): Verdict | undefined {
  return (operation as Placed).verdict;
}

export function withVerdict(lateral: Operation, verdict: Verdict): Placed {
  return { ...lateral, verdict };
}

export function withoutPlacement(operation: Operation): Operation {
  const bare: Placed = { ...operation };
  delete bare.placement;
  return bare;
}

/** The placement of a leaf, or `undefined` for an operation that runs here. */
export function placementOf(operation: Operation): Placement | undefined {
  return (operation as Placed).placement;
}

export function withPlacement(operation: Operation, placement: Placement): Placed {
  return { ...operation, placement };
}

export function withoutPlacements(operation: Operation): Operation {
  return placementOf(operation) ? withoutPlacement(operation) : mapChildren(operation, withoutPlacements);
}

/** The route to the sources at some positions in a dataset's list. */
export function routeTo(positions: number[], all: Source[]): Route {
  return { sources: positions, reason: [...new Set(positions.map(position => all[position].reason))].join(', ') || 'no source has it' };
}
