// The public interface: the operation actor and its arguments.
export * from './ActorQueryOperationLateral';
export * from './ActorQueryOperationLateralConstruct';
