// The public interface: the actors, a parser that needs no engine, and Traqula builders on which to stack further extensions.
export * from './ActorQueryParseLateral';
export * from './ActorQueryProcessExplainSse';
export * from './ActorQueryProcessLateral';
export * from './ActorQuerySerializeLateral';
export { lateralLexerBuilder, lateralParserBuilder } from './grammar';
export { parse, type ParseOptions } from './parse';
export { lateralAlgebraBuilder } from './translation';
