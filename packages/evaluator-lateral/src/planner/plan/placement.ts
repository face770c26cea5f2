import type { Operation } from '@comunica-lateral/algebra-lateral/internal';
import type { Route } from './nodes';

/** What is planned: a whole WHERE clause, a part of one, or the parts of what an endpoint could not be sent. */
export type PushdownMode = 'query' | 'subtree' | 'patterns';

/** Who answers an operation: the host, one endpoint, or each source by lookups of single quads. */
export interface Placement extends Route {
  access: 'host' | 'endpoint' | 'lookups';
  isFunctionCall?: boolean;
  /** About how many matches its rarest pattern has, if the sources were asked. */
  size?: number;
}

type Placed = Operation & { placement?: Placement };

export function withoutPlacement(operation: Operation): Operation {
  const bare: Placed = { ...operation };
  delete bare.placement;
  return bare;
}

export function placementOf(operation: Operation): Placement | undefined {
  return (operation as Placed).placement;
}

export function withPlacement(operation: Operation, placement: Placement): Placed {
  return { ...operation, placement };
}
