// The package's exports that run in a browser.
export { parse } from '@comunica-lateral/actor-query-parse-lateral';
export { toSparql, toSse } from '@comunica-lateral/algebra-lateral';
export { QueryEngine } from './QueryEngine';
