// Parses SPARQL with LATERAL by means of `sparqljs`, which has no such keyword. The text is parsed twice, each time rewritten to standard
// SPARQL: once to find syntax errors at their true positions, and once with markers that `Translator` turns into lateral nodes.
import {
  asSyntaxErrors, build, checkAggregates, checkDepth, checkScopesAndExpandLoops, checkTokenLimits, describePosition, mentionsExtension,
  type Operation,
} from '@comunica-lateral/algebra-lateral/internal';
import type * as RDF from '@rdfjs/types';
import { type Algebra, Factory, translate } from 'sparqlalgebrajs';
import { Parser, type SparqlQuery } from 'sparqljs';
import { toHost } from './convert';
import { describeError, encode, withStandardKeywords } from './text';
import { tokenize } from './tokens';
import { Translator } from './translate';

export interface ParseOptions {
  baseIRI?: string;
  /** Prefixes that a query may use without declaring them. */
  prefixes?: Record<string, string>;
  dataFactory?: RDF.DataFactory;
  /** Translates a query without LATERAL for our evaluator too. An update without it stays Comunica's, which may send it whole. */
  lateralAllQueries?: boolean;
  /** The IRIs of the user's aggregates, whose calls look like those of any function. */
  userAggregates?: string[];
}

/** Whether a text needs this parser: it has LATERAL or LET, or may have a `SERVICE <loop:…>`. */
export function mentionsLateral(text: string): boolean {
  return mentionsExtension(text, each => tokenize(each).map(token => token.text));
}

/**
 * Parses a query or an update request. An operation without LATERAL is translated as Comunica would translate it.
 * @param finish Transforms the query, or each update, that has LATERAL, after its scopes have been checked.
 */
export function parseRequest(
  query: string,
  { baseIRI, prefixes, dataFactory = build.DF as RDF.DataFactory, lateralAllQueries = false, userAggregates }: ParseOptions,
  finish: (operation: Operation) => Operation,
): { operation: Algebra.Operation; baseIRI?: string } {
  const text = query.replace(/^\uFEFF/u, '');
  const parseSyntax = (source: string, factory: RDF.DataFactory): SparqlQuery =>
    new Parser({ baseIRI, prefixes, factory, sparqlStar: true }).parse(source);
  const translateAsComunica = (syntax: SparqlQuery): Algebra.Operation =>
    translate(syntax, { quads: true, blankToVariable: true, dataFactory });

  return asSyntaxErrors(() => {
    const tokens = tokenize(text);
    checkTokenLimits(tokens.map(token => token.text));
    // `sparqljs` accepts this, also without a space between, and `sparqlalgebrajs` then fails on it.
    const doubled = tokens.find(({ text: word }, at) =>
      /^values/iu.test(word) && /^(?:values){2}[^:]*$/iu.test(word + tokens[at + 1]?.text));
    if (doubled) {
      throw new SyntaxError(`Parse error on ${describePosition(text, doubled.offset)}: VALUES stands twice`);
    }
    let plain: SparqlQuery;
    try {
      plain = parseSyntax(withStandardKeywords(text, tokens), dataFactory);
    } catch (error: unknown) {
      throw (error as Error).name === 'Error' ? new SyntaxError(describeError(error as Error, text, tokens)) : error;
    }
    const encoded = encode(text, tokens);
    const translator = new Translator(encoded, dataFactory as Required<RDF.DataFactory>, userAggregates);
    const syntax = parseSyntax(encoded.text, translator.parserFactory);
    const operations = syntax.type === 'query' ? [syntax] : syntax.updates ?? [];
    const isOurs = (part: unknown): boolean => (lateralAllQueries && syntax.type === 'query') || translator.usesExtension(part);
    const [keyword] = operations.flatMap(each => isOurs(each) ? [] : translator.addedKeywordsIn(each));
    if (keyword) {
      throw new SyntaxError(`${keyword.toUpperCase()} can only be used in a query or update that has LATERAL.`);
    }
    const locate = translator.assignments.get.bind(translator.assignments);
    const checkAndFinish = (operation: Operation): Algebra.Operation =>
      toHost(finish(checkScopesAndExpandLoops(checkAggregates(checkDepth(operation), userAggregates), text, locate)));
    if (syntax.type === 'query') {
      const operation = isOurs(syntax) ? checkAndFinish(translator.query(syntax)) : translateAsComunica(plain);
      return { operation, baseIRI: syntax.base };
    }
    const updates = (plain.type === 'update' ? plain.updates ?? [] : []).map((update, position) => {
      const marked = syntax.updates[position] as Parameters<Translator['update']>[0];
      return translator.usesExtension(marked) ?
        checkAndFinish(translator.update(marked)) :
        translateAsComunica({ ...syntax, updates: [update] });
    });
    const factory = new Factory(dataFactory);
    const operation = updates.length > 1 ? factory.createCompositeUpdate(updates as Algebra.Update[]) : updates[0];
    return { operation: operation ?? factory.createNop() };
  });
}

/** Parses SPARQL with LATERAL to the algebra of `sparqlalgebrajs`, plus `{ type: 'lateral', input: [left, right] }`. */
export function parse(query: string, options: ParseOptions = {}): Algebra.Operation {
  return parseRequest(query, options, operation => operation).operation;
}
