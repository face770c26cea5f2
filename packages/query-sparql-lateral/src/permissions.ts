// Decides from a parsed request whether it may run. No flag in Comunica's context can do that: Comunica hands a whole request to an
// endpoint without reading `readOnly`, and calls any SERVICE.
import { flatten, type Operation, type Target, targetsOf } from '@comunica-lateral/algebra-lateral/internal';

const UPDATES = new Set(['compositeupdate', 'deleteinsert', 'load', 'clear', 'create', 'drop', 'add', 'move', 'copy']);

export interface Permissions {
  /** Why no update may run. Absent if one may. */
  refusalToUpdate?: string;
  /** Why a target may not be fetched, or `undefined` if it may. Absent if all may. */
  refusalToFetch?: (target: Target) => string | undefined;
}

/** A request is well-formed, but may not run. */
export class NotPermittedError extends Error {}

/** A request with nothing but prefixes is an empty update. */
export function isUpdate(request: Operation): boolean {
  return request.type === 'nop' || flatten(request).some(({ type }) => UPDATES.has(type));
}

/** Throws a {@link NotPermittedError} unless a request may run. */
export function assertPermitted(request: Operation, { refusalToUpdate, refusalToFetch }: Permissions): void {
  const refusal = (isUpdate(request) ? refusalToUpdate : undefined) ?? targetsOf(request).map(each => refusalToFetch?.(each)).find(Boolean);
  if (refusal) {
    throw new NotPermittedError(refusal);
  }
}
