// The package's exports that run in a browser.
export { toSparql, toSse } from '@comunica-lateral/algebra-lateral';
export type { AggregateFunction, ExtensionFunction, TableFunction } from '@comunica-lateral/algebra-lateral';
export { parse } from './parse';
export { QueryEngine } from './QueryEngine';
