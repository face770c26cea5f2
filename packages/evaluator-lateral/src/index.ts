// The evaluator's entry point for the other packages of this project. It is not a public interface, and changes with them.
export { type Engine, EngineCache } from './comunica/engine';
export { evaluate } from './comunica/evaluate';
export { CompactStore } from './sources/memory/compact-store';
export { instantiate } from './comunica/template';
