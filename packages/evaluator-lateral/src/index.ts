// What the actors of this project share. It is not a public interface, and changes with them.
export { type Context, type Engine, EngineMemory, type HostOperation, type SourceWrapper } from './comunica/engine';
export { evaluate } from './comunica/evaluate';
export { CompactStore } from './sources/memory/compact';
export type { Settings } from './sources/settings';
