// The package's actors that run in a browser.
export * from './ActorQueryProcessExplainSse';
export * from './ActorQuerySourceIdentifyHypermediaStore';
export * from './ActorQuerySourceIdentifyMergedFiles';
export * from './ActorRdfUpdateQuadsLateral';
