// The package's actors in Node: those for browsers, and those for local files.
export * from './ActorDereferenceAllowedFile';
export * from './ActorRdfMetadataCompact';
export * from './index-browser';
