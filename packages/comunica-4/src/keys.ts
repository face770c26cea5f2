// The context key that two of this package's actors share.
import { ActionContextKey } from '@comunica/core';
import type { IQuerySourceWrapper } from '@comunica/types';

/** The context entry in which the optimize actor keeps a query's sources for the evaluating actor, hidden from Comunica's optimizers. */
export const SOURCES: ActionContextKey<IQuerySourceWrapper[]> = new ActionContextKey('@comunica-lateral/comunica-4:sources');
