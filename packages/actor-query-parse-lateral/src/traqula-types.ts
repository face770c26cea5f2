// The types of Traqula that this package's declarations name. Traqula's declarations are an ES module and ours are CommonJS,
// so a project compiled with `module: node16` can only resolve them through imports with a `resolution-mode`.
import type * as algebra from '@traqula/algebra-sparql-1-2' with { 'resolution-mode': 'import' };
import type * as core from '@traqula/core' with { 'resolution-mode': 'import' };
import type * as parser from '@traqula/parser-sparql-1-2' with { 'resolution-mode': 'import' };
import type * as rules from '@traqula/rules-sparql-1-1' with { 'resolution-mode': 'import' };

export type AlgebraBuilder = typeof algebra.toAlgebra12Builder;
export type GrammarBuilder = typeof parser.sparql12ParserBuilder;
export type TokenBuilder<Names extends string> = core.LexerBuilder<Names>;
export type PatternGroup = rules.PatternGroup;
export type PatternBind = rules.PatternBind;
