// The package's exports in Node.
export * from './index-browser';
export { QueryEngineFactory } from './QueryEngineFactory';
