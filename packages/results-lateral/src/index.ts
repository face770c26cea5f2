// The package's actor. The programs and the workbench import its writers by their paths.
export * from './ActorQueryResultSerializeLateral';
