// The library: the functions of XPath and of Jena that a query calls by their IRIs. To add one, add a row to a table in this folder.
import { currentIri, NAMESPACES } from '@comunica-lateral/algebra-lateral/internal';
import type { SparqlFunction } from '../outcome';
import type { LibraryFunction, Tools } from './function';
import { NUMBER_FUNCTIONS } from './numbers';
import { STRING_FUNCTIONS } from './strings';
import { TIME_FUNCTIONS } from './times';

/** Jena has each of these, and each gives equal results for equal arguments within a query. */
export const LIBRARY: ReadonlyMap<string, LibraryFunction> =
  new Map(Object.entries({ ...NUMBER_FUNCTIONS, ...STRING_FUNCTIONS, ...TIME_FUNCTIONS }));

/** The functions of Comunica's that library functions are built on. */
const HOST_FUNCTIONS = new Map([[`${NAMESPACES.afn}now`, 'now'], [`${NAMESPACES.afn}sha1sum`, 'sha1']]);

export function hostFunctionsBehind(name: string): string[] {
  return [HOST_FUNCTIONS.get(currentIri(name)) ?? []].flat();
}

export function libraryEntryOf(name: string): LibraryFunction | undefined {
  return LIBRARY.get(currentIri(name));
}

export function libraryFunctionOf(name: string, tools: Tools): SparqlFunction | undefined {
  const body = libraryEntryOf(name)?.[2];
  return typeof body === 'string' ? tools.standard(body) : body && (args => body(args, tools));
}
