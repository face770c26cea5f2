// What the operation actors of both Comunica versions use. It is not a public interface, and changes with them.
export { type Engine, EngineCache } from './engine';
export { evaluate } from './evaluate';
export { isStockActor } from './stock-actors';
export { instantiate } from './template';
