export * from './index-browser';
export { QueryEngineFactory } from './QueryEngineFactory';
