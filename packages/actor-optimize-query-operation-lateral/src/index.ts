// The public interface: the optimize actor and its arguments.
export * from './ActorOptimizeQueryOperationLateral';
