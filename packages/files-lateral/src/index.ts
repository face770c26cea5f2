// The package's actors, for Comunica 5. The other packages import its other files by their paths, which loads no Comunica.
export * from './actors/ActorDereferenceAllowedFile';
export * from './actors/ActorRdfMetadataCompact';
export * from './actors/ActorRdfParseLateral';
export * from './index-browser';
