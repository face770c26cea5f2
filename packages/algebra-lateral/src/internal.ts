// The exports that the other packages of this project use. They are not a public interface, and may change in any release.
export * from './actor-support';
export type * from './algebra';
export * as build from './build';
export { canMatch, hasLegalPositions, inject, matchesZeroLength } from './inject';
export * from './limits';
export { hasLoop, mentionsExtension } from './loop-service';
export { findMistakes, type Mistake } from './mistakes';
export * from './plain-algebra';
export { sealWithInitialBindings } from './initial-bindings';
export { printExpression, printPath } from './printing/expression';
export { isWritable, printTerm } from './printing/term';
export { rewriteForEngine } from './rewrite';
export * from './scope';
export * from './seal';
export { type Solution, substitute } from './substitute';
export * from './syntax';
export * from './traverse';
export { asOperation, isUnknown } from './unknown-operations';
