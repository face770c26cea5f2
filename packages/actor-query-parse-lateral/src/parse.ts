import {
  anonymize, asOperation, asSyntaxErrors, checkDepth, checkScopes, checkTokenLimits, describePosition, hasLateral, hasLoop, inputsOf,
  mentionsExtension, type Operation,
} from '@comunica-lateral/algebra-lateral/internal';
import type * as RDF from '@rdfjs/types';
import { toAlgebra } from '@traqula/algebra-sparql-1-2';
import { createAlgebraContext } from '@traqula/algebra-transformations-1-2';
import { AstFactory, completeParseContext, type SparqlQuery } from '@traqula/rules-sparql-1-2';
import { lateralLexerBuilder, lateralParserBuilder, NO_BLANK_LABELS } from './grammar';
import { lateralAlgebraBuilder, locateAssignment } from './translation';

export interface ParseOptions {
  baseIRI?: string;
  /** Prefixes that a query may use without declaring them. */
  prefixes?: Record<string, string>;
  dataFactory?: RDF.DataFactory & Required<Pick<RDF.DataFactory, 'variable'>>;
  /** Leaves line numbers out of grammar errors, which parses a little faster. */
  minimalErrorMessages?: boolean;
}

// Building a parser takes a noticeable time, which an engine that sees no LATERAL should not spend.
let lexer: ReturnType<typeof lateralLexerBuilder.build> | undefined;
const parsers = new Map<string, ReturnType<typeof lateralParserBuilder.build>>();

function tokenize(text: string): string[] {
  lexer ??= lateralLexerBuilder.build({ positionTracking: 'onlyOffset', skipValidations: true, recoveryEnabled: true });
  return lexer.tokenize(text).tokens.map(token => token.image);
}

function parseSyntax(text: string, options: ParseOptions): SparqlQuery {
  const tokens = tokenize(text);
  checkTokenLimits(tokens);
  const positionTracking = options.minimalErrorMessages ? 'onlyOffset' : 'full';
  if (!parsers.has(positionTracking)) {
    const { tokenVocabulary } = lateralLexerBuilder;
    parsers.set(positionTracking, lateralParserBuilder.build({ tokenVocabulary, lexerConfig: { positionTracking } }));
  }
  const context = completeParseContext({ ...options, astFactory: new AstFactory() });
  if (!tokens.some(token => token.startsWith('_:'))) {
    context.parseMode.add(NO_BLANK_LABELS);
  }
  try {
    return parsers.get(positionTracking)!.queryOrUpdate(text, context);
  } catch (error: unknown) {
    // The lexer only gives an offset.
    (error as Error).message = (error as Error).message.replace(/(?<=^unexpected character: .{1,9} at )offset: (\d+).*/su,
      (_all, offset: string) => describePosition(text, Number(offset)));
    throw error;
  }
}

function isOurs(request: Operation): boolean {
  return hasLateral(request) || hasLoop(request);
}

function translate(syntax: SparqlQuery, text: string, options: ParseOptions): Operation {
  const asStock = (): Operation => asOperation(toAlgebra(syntax, { ...options, quads: true, blankToVariable: true }));
  const finish = (request: Operation): Operation => anonymize(checkScopes(request, text, locateAssignment));
  const operation = checkDepth(asOperation(lateralAlgebraBuilder.build().translateQuery(createAlgebraContext(options), syntax, false, false)));
  if (operation.type !== 'compositeupdate') {
    return isOurs(operation) ? finish(operation) : asStock();
  }
  // Comunica runs the updates that have no LATERAL, and needs them in the form that its own parser gives.
  const updates = inputsOf(asStock());
  return {
    type: 'compositeupdate',
    updates: operation.updates.map((update, position) =>
      isOurs(update) ? finish(update) : updates[position]),
  };
}

/** Whether a text has LATERAL or one of Jena's forms, outside strings, names and comments. */
export function mentionsLateral(text: string): boolean {
  return mentionsExtension(text, tokenize);
}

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
