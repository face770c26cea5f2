// Parses SPARQL with LATERAL to algebra: checks the limits, runs the grammar, translates the syntax tree and checks the scopes.
import {
  anonymize, asOperation, asSyntaxErrors, checkAggregates, checkDepth, checkScopesAndExpandLoops, checkTokenLimits, describePosition,
  hasLoop, inputsOf, isTaken, mentionsExtension, type Operation,
} from '@comunica-lateral/algebra-lateral/internal';
import type * as RDF from '@rdfjs/types';
import { toAlgebra } from '@traqula/algebra-sparql-1-2';
import { createAlgebraContext } from '@traqula/algebra-transformations-1-2';
import { completeParseContext, type SparqlQuery } from '@traqula/rules-sparql-1-2';
import { lateralLexerBuilder, lateralParserBuilder, NO_BLANK_LABELS } from './grammar';
import { locatedMessage, type Token, TrackingAstFactory } from './rule-errors';
import { lateralAlgebraBuilder, locateAssignment } from './translation';

export interface ParseOptions {
  baseIRI?: string;
  /** Prefixes that a query may use without declaring them. */
  prefixes?: Record<string, string>;
  dataFactory?: RDF.DataFactory & Required<Pick<RDF.DataFactory, 'variable'>>;
  /** Leaves line numbers out of grammar errors, which parses a little faster. */
  minimalErrorMessages?: boolean;
  /** Gives a query without LATERAL the algebra that our evaluator needs, and not the one that Comunica's own parser gives. */
  lateralAllQueries?: boolean;
  /** The IRIs of the user's aggregates, whose calls look like those of any function. */
  userAggregates?: string[];
}

// Building a parser takes a noticeable time, which an engine that sees no LATERAL should not spend.
// So the lexer and the parsers, one for each kind of position tracking, are built on first use.
let lexer: ReturnType<typeof lateralLexerBuilder.build> | undefined;
const parsers = new Map<string, ReturnType<typeof lateralParserBuilder.build>>();

function tokenize(text: string): Token[] {
  lexer ??= lateralLexerBuilder.build({ positionTracking: 'onlyOffset', skipValidations: true, recoveryEnabled: true });
  return lexer.tokenize(text).tokens;
}

/** Replaces the offset in an error message of the lexer by a line and a column. */
function withLineAndColumn(message: string, text: string): string {
  return message.replace(/(?<=^unexpected character: .{1,9} at )offset: (\d+).*/su,
    (_all, offset: string) => describePosition(text, Number(offset)));
}

function parseSyntax(text: string, options: ParseOptions): SparqlQuery {
  const tokens = tokenize(text);
  checkTokenLimits(tokens.map(({ image }) => image));
  const positionTracking = options.minimalErrorMessages ? 'onlyOffset' : 'full';
  if (!parsers.has(positionTracking)) {
    const { tokenVocabulary } = lateralLexerBuilder;
    parsers.set(positionTracking, lateralParserBuilder.build({ tokenVocabulary, lexerConfig: { positionTracking } }));
  }
  const astFactory = new TrackingAstFactory();
  function run(skipValidation: boolean): SparqlQuery {
    const context = completeParseContext({ ...options, astFactory, skipValidation });
    if (!tokens.some(({ image }) => image.startsWith('_:'))) {
      context.parseMode.add(NO_BLANK_LABELS);
    }
    return parsers.get(positionTracking)!.queryOrUpdate(text, context);
  }
  try {
    return run(false);
  } catch (error: unknown) {
    if (error instanceof Error && error.name !== 'RangeError') {
      const failed = { tokens, last: astFactory.last, parseUnchecked: (): SparqlQuery => run(true) };
      error.message = locatedMessage(withLineAndColumn(error.message, text), text, failed);
    }
    throw error;
  }
}

/**
 * Translates a syntax tree to algebra. Comunica runs a query or update that the plugin does not take,
 * so such a one gets the form that Comunica's own parser gives, also as one of several updates in a request.
 */
function translate(syntax: SparqlQuery, text: string, options: ParseOptions): Operation {
  const translateAsComunica = (): Operation => asOperation(toAlgebra(syntax, { ...options, quads: true, blankToVariable: true }));
  const isOurs = (request: Operation): boolean => isTaken(request, Boolean(options.lateralAllQueries)) || hasLoop(request);
  const { userAggregates } = options;
  const finish = (request: Operation): Operation =>
    anonymize(checkScopesAndExpandLoops(checkAggregates(request, userAggregates), text, locateAssignment));
  const context = { ...createAlgebraContext(options), userAggregates };
  // The two flags are `quads` and `blankToVariable`.
  const translated = lateralAlgebraBuilder.build().translateQuery(context, syntax, false, false);
  const operation = checkDepth(asOperation(translated));
  if (operation.type !== 'compositeupdate') {
    return isOurs(operation) ? finish(operation) : translateAsComunica();
  }
  const stockUpdates = operation.updates.every(isOurs) ? [] : inputsOf(translateAsComunica());
  return {
    type: 'compositeupdate',
    updates: operation.updates.map((update, position) => isOurs(update) ? finish(update) : stockUpdates[position]),
  };
}

/** Whether a text has LATERAL, LET or `SERVICE <loop:>`, outside strings, names and comments. */
export function mentionsLateral(text: string): boolean {
  return mentionsExtension(text, each => tokenize(each).map(({ image }) => image));
}

/** Like {@link parse}, but also returns the IRI of the query's last BASE declaration, as the parse bus expects. */
export function parseWithBase(query: string, options: ParseOptions): { operation: Operation; baseIRI?: string } {
  const text = query.replace(/^\uFEFF/u, '');
  return asSyntaxErrors(() => {
    const syntax = parseSyntax(text, options);
    const base = syntax.type === 'query' ? syntax.context.findLast(entry => entry.subType === 'base') : undefined;
    return { operation: translate(syntax, text, options), baseIRI: base?.value.value };
  });
}

/** Parses SPARQL 1.2 with LATERAL to algebra. Throws a `SyntaxError` for any text that it does not accept. */
export function parse(query: string, options: ParseOptions = {}): Operation {
  return parseWithBase(query, options).operation;
}
