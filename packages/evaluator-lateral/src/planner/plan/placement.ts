// The notes that the planner puts on algebra to say who answers it. A leaf to which `assignSources` has given its note is "placed".
import type { Operation } from '@comunica-lateral/algebra-lateral/internal';
import type { Route } from './nodes';

/**
 * What is being planned, which decides how much may be sent to an endpoint.
 * - `query`: a whole WHERE clause. The order of its rows matters.
 * - `sorted here`: the same, after the endpoint has cut short the rows that it had sorted.
 * - `subtree`: a part of one.
 * - `patterns`: an operation that an endpoint could not be sent, or failed on. It is split, and only single triple patterns are sent.
 */
export type PushdownMode = 'query' | 'sorted here' | 'subtree' | 'patterns';

/** Who answers an operation: the host, one endpoint, or each source by lookups of single quads. */
export interface Placement extends Route {
  /** With `lookups`, each source does those by its own `AccessMethod`. A pattern in memory is always answered so. */
  access: 'host' | 'endpoint' | 'lookups';
  /** The operation is one call of a function that only the server has. */
  isFunctionCall?: boolean;
  /** The operation is a whole query whose rows must come in the server's order. */
  keepsOrder?: boolean;
  /** About how many matches the operation's rarest pattern has, if the sources were asked. */
  size?: number;
}

/** Whether a LATERAL that an endpoint could evaluate is split into its sides instead, and why, in the words that `--explain` prints. */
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
