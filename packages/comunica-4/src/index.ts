export * from './ActorDereferenceAllowedFile';
export * from './index-browser';
