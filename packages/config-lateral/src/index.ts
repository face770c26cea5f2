export * from './ActorDereferenceAllowedFile';
export * from './ActorRdfMetadataCompact';
export * from './index-browser';
