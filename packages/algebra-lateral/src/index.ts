// The public interface: the algebra's types, and printers to SPARQL and to S-expressions.
export type { Lateral, OpenOperation, Operation } from './algebra';
export { toSparql } from './printing/sparql';
export { toSse } from './printing/sse';
export type { AggregateFunction, ExtensionFunction, TableFunction } from './user-functions';
