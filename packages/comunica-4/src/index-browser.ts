export * from './ActorOptimizeQueryOperationLateral';
export * from './ActorQueryOperationLateral';
export * from './ActorQueryParseLateral';
export { parse, type ParseOptions } from './parse';
