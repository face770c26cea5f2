export * from './ActorQueryOperationLateral';
