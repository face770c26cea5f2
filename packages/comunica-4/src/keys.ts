import { ActionContextKey } from '@comunica/core';
import type { IQuerySourceWrapper } from '@comunica/types';

/** Where the optimizer keeps a query's sources for the evaluating actor. */
export const SOURCES = new ActionContextKey<IQuerySourceWrapper[]>('@comunica-lateral/comunica-4:sources');
