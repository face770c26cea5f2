// The package's exports that run in a browser: all but the actors for files.
export * from './ActorOptimizeQueryOperationLateral';
export * from './ActorQueryOperationLateral';
export * from './ActorQueryOperationLateralConstruct';
export * from './ActorQueryParseLateral';
export * from './ActorQueryProcessLateral';
export * from './ActorRdfUpdateQuadsLateral';
export { parse, type ParseOptions } from './parse';
