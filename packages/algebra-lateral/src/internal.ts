// What the other packages of this project share. It is not a public interface, and changes with them.
export type * from './algebra';
export * as build from './build';
export { canMatch, hasLegalPositions, inject, matchesZeroLength } from './inject';
export * from './limits';
export { hasLoop, mentionsExtension } from './loop';
export * from './ordinary';
export { withParameters } from './parameters';
export { printExpression, printPath } from './printing/expression';
export { isWritable, printTerm } from './printing/term';
export { rewriteForEngine } from './rewrite';
export * from './scope';
export * from './seal';
export { type Solution, substitute } from './substitute';
export * from './syntax';
export * from './traverse';
export { isUnknown } from './unknown';
