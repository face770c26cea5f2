export * from './ActorQueryProcessExplainSse';
export * from './ActorQuerySourceIdentifyHypermediaStore';
