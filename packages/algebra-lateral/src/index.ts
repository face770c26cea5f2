export type { Lateral, OpenOperation, Operation } from './algebra';
export { toSparql } from './printing/sparql';
export { toSse } from './printing/sse';
