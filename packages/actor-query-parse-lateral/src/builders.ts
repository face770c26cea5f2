import type * as algebra from '@traqula/algebra-sparql-1-2' with { 'resolution-mode': 'import' };
import type * as core from '@traqula/core' with { 'resolution-mode': 'import' };
import type * as parser from '@traqula/parser-sparql-1-2' with { 'resolution-mode': 'import' };
import type * as rules from '@traqula/rules-sparql-1-1' with { 'resolution-mode': 'import' };

// Traqula's declarations are those of an ES module. Only in this way can ours, which are CommonJS, name them under `node16`.

export type AlgebraBuilder = typeof algebra.toAlgebra12Builder;
export type GrammarBuilder = typeof parser.sparql12ParserBuilder;
export type TokenBuilder<Names extends string> = core.LexerBuilder<Names>;
export type PatternGroup = rules.PatternGroup;
export type PatternBind = rules.PatternBind;
