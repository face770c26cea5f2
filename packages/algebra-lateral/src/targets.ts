// Finds what a request would fetch besides its sources: the targets of its SERVICE and LOAD clauses.
import type * as RDF from '@rdfjs/types';
import type { Operation } from './algebra';
import { unseal } from './seal';
import { flatten } from './traverse';

/** Something that a request would have fetched. */
export interface Target {
  clause: 'SERVICE' | 'LOAD';
  name: RDF.Term;
}

/** The targets of a request, at any depth. One in a nested SERVICE counts too, since another server would fetch it for the client. */
export function targetsOf(request: Operation): Target[] {
  return flatten(unseal(request)).flatMap((each): Target[] => {
    if (each.type === 'service') {
      return [{ clause: 'SERVICE', name: each.name }];
    }
    return each.type === 'load' && typeof each.source === 'object' ? [{ clause: 'LOAD', name: each.source }] : [];
  });
}
