export * from './ActorOptimizeQueryOperationLateral';
