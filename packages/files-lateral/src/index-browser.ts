// The package's actors that run in a browser. `ActorRdfParseLateral` does too, but an engine requires it by its own file.
export * from './actors/ActorQuerySourceIdentifyHypermediaStore';
export * from './actors/ActorQuerySourceIdentifyMergedFiles';
