// Extends Traqula's SPARQL 1.2 lexer and grammar with LATERAL, Jena's LET and aggregates, and SEP-0002's ADJUST: text in, syntax tree out.
import { STATISTICS } from '@comunica-lateral/algebra-lateral/internal';
import { createToken, LexerBuilder, ParserBuilder } from '@traqula/core';
import { sparql12ParserBuilder } from '@traqula/parser-sparql-1-2';
import { baseAggregateFunc, funcExpr2, gram, lex as lex11, type SparqlGrammarRule } from '@traqula/rules-sparql-1-1';
import { lex } from '@traqula/rules-sparql-1-2';
import type { GrammarBuilder, PatternBind, PatternGroup, TokenBuilder } from './traqula-types';

/** LATERAL in the syntax tree. It is a group with a mark, so that Traqula's own scope checks see its variables. */
export type PatternLateral = PatternGroup & { lateral: true };

/**
 * LET in the syntax tree: a marked group that holds one BIND. LET may name a variable that is in scope already,
 * and the group of its own gets the BIND past Traqula's check that the variable is new.
 */
export type PatternLet = PatternGroup & { let: true; patterns: [PatternBind] };

/** A parse mode for a text without blank node labels. It saves the walk in which Traqula checks their scope in each group. */
export const NO_BLANK_LABELS = 'noBlankLabels';

const lateralToken = createToken({ name: 'Lateral', pattern: /lateral/i, label: 'LATERAL' });

/** `LateralGraphPattern ::= 'LATERAL' GroupGraphPattern` */
const lateralGraphPattern: SparqlGrammarRule<'lateralGraphPattern', PatternLateral> = {
  name: 'lateralGraphPattern',
  impl: ({ ACTION, CONSUME, SUBRULE }) => (context) => {
    const keyword = CONSUME(lateralToken);
    const group = SUBRULE(gram.groupGraphPattern);
    return ACTION(() => ({ ...group, lateral: true, loc: context.astFactory.sourceLocation(keyword, group) }));
  },
};

const letToken = createToken({ name: 'Let', pattern: /let/i, label: 'LET' });

/**
 * `Assignment ::= 'LET' '(' Var ':=' Expression ')'`
 * `:=` is read as two adjacent tokens. A token of its own would break `FILTER(:=?x)`, which compares the IRI `:` with `?x`.
 */
const assignment: SparqlGrammarRule<'assignment', PatternLet> = {
  name: 'assignment',
  impl: ({ ACTION, CONSUME, SUBRULE }) => (context) => {
    const keyword = CONSUME(letToken);
    CONSUME(lex11.symbols.LParen);
    const variable = SUBRULE(gram.var_);
    const colon = CONSUME(lex11.terminals.pNameNs);
    const equal = CONSUME(lex11.symbols.equal);
    const expression = SUBRULE(gram.expression);
    const close = CONSUME(lex11.symbols.RParen);
    return ACTION((): PatternLet => {
      if (colon.image !== ':' || equal.startOffset !== colon.startOffset + 1) {
        throw new SyntaxError(`LET (?${variable.value} must be followed by :=.`);
      }
      const factory = context.astFactory;
      const location = factory.sourceLocation(keyword, close);
      const bind = factory.patternBind(expression, variable, location);
      return { ...factory.patternGroup([bind], location), patterns: [bind], let: true };
    });
  },
};

/** Allows LATERAL and LET wherever OPTIONAL can stand. */
const graphPatternNotTriples: SparqlGrammarRule<'graphPatternNotTriples', unknown> = {
  name: 'graphPatternNotTriples',
  impl: parser => context => parser.OR2<unknown>([
    { ALT: () => parser.SUBRULE(lateralGraphPattern) },
    { ALT: () => parser.SUBRULE(assignment) },
    { ALT: () => gram.graphPatternNotTriples.impl(parser)(context) },
  ]),
};

/** A replacement for one of Traqula's rules that also takes what a rule of ours does. */
function withAlternative<Name extends string, Added extends string>(
  stock: SparqlGrammarRule<Name, unknown>,
  added: SparqlGrammarRule<Added, unknown>,
): SparqlGrammarRule<Name, unknown> {
  return {
    name: stock.name,
    impl: parser => context => parser.OR<unknown>([
      { ALT: () => parser.SUBRULE(added) },
      { ALT: () => stock.impl(parser)(context) },
    ]),
  };
}

const adjustToken = createToken({ name: 'Adjust', pattern: /adjust/i, label: 'ADJUST' });

/** SEP-0002's `'ADJUST' '(' Expression ',' Expression ')'` */
const adjust = funcExpr2(adjustToken);

/** Allows ADJUST wherever TIMEZONE can stand. Wrapping `builtInCall` instead would cost stack at each level of nested calls and EXISTS. */
const timezoneOrAdjust = withAlternative(gram.builtInTimezone, adjust);

const statisticToken = createToken({ name: 'Statistic', pattern: new RegExp(STATISTICS.join('|'), 'i'), label: 'MEDIAN' });

/** `( 'MEDIAN' | 'MODE' | 'STDEV' | … ) '(' 'DISTINCT'? Expression ')'` */
const statistic = baseAggregateFunc(statisticToken);

/** Allows Jena's aggregates wherever SAMPLE can stand. */
const sampleOrStatistic = withAlternative(gram.aggregateSample, statistic);

/** Traqula's rule for a group, without its validation in the mode {@link NO_BLANK_LABELS}. */
const groupGraphPattern: SparqlGrammarRule<'groupGraphPattern', PatternGroup> = {
  name: 'groupGraphPattern',
  // There is no context yet while the parser records its grammar.
  impl: parser => context => gram.groupGraphPattern.impl(parser)(
    context?.parseMode.has(NO_BLANK_LABELS) ? { ...context, skipValidation: true } : context,
  ),
};

/** The tokens of SPARQL 1.2 with `LATERAL`, `LET`, `ADJUST` and Jena's aggregates. Copy it with `LexerBuilder.create` to add your own. */
export const lateralLexerBuilder: TokenBuilder<string> = LexerBuilder.create(lex.sparql12LexerBuilder)
  .addBefore(lex11.a, lateralToken, letToken, adjustToken, statisticToken);

/** The grammar of SPARQL 1.2 with LATERAL. Copy it with `ParserBuilder.create` to add your own rules. */
export const lateralParserBuilder: GrammarBuilder = ParserBuilder.create(sparql12ParserBuilder);
// A builder is changed in place. The new rules are only called by other rules, so the exported type need not name them.
lateralParserBuilder
  .addRule(lateralGraphPattern)
  .addRule(assignment)
  .addRule(adjust)
  .addRule(statistic)
  .patchRule(sampleOrStatistic)
  .patchRule(graphPatternNotTriples)
  .patchRule(timezoneOrAdjust)
  .patchRule(groupGraphPattern);
