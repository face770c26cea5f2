// The package's exports in Node.
export * from './ActorDereferenceAllowedFile';
export * from './index-browser';
