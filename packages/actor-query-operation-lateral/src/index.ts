// The public interface: the operation actor, and the two that keep new triples well-formed.
export * from './ActorQueryOperationLateral';
export * from './ActorQueryOperationLateralConstruct';
export * from './ActorRdfUpdateQuadsLateral';
