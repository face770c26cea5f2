import {
  asSyntaxErrors, build, checkDepth, checkScopes, checkTokenLimits, mentionsExtension, type Operation,
} from '@comunica-lateral/algebra-lateral/internal';
import type * as RDF from '@rdfjs/types';
import { type Algebra, Factory, translate } from 'sparqlalgebrajs';
import { Parser, type SparqlQuery } from 'sparqljs';
import { toHost } from './convert';
import { describeError, encode, asStandard } from './text';
import { tokenize } from './tokens';
import { Translator } from './translate';

export interface ParseOptions {
  baseIRI?: string;
  /** Prefixes that a query may use without declaring them. */
  prefixes?: Record<string, string>;
  dataFactory?: RDF.DataFactory;
}

export function mentionsLateral(text: string): boolean {
  return mentionsExtension(text, each => tokenize(each).map(token => token.text));
}

/** `finish` gets the query, or each update, that has LATERAL. The others are translated as Comunica would. */
export function parseRequest(
  query: string,
  { baseIRI, prefixes, dataFactory = build.DF as RDF.DataFactory }: ParseOptions,
  finish: (operation: Operation) => Operation,
): { operation: Algebra.Operation; baseIRI?: string } {
  const text = query.replace(/^\uFEFF/u, '');
  const read = (source: string, factory: RDF.DataFactory): SparqlQuery =>
    new Parser({ baseIRI, prefixes, factory, sparqlStar: true }).parse(source);
  const asStock = (syntax: SparqlQuery): Algebra.Operation => translate(syntax, { quads: true, blankToVariable: true, dataFactory });

  return asSyntaxErrors(() => {
    const tokens = tokenize(text);
    checkTokenLimits(tokens.map(token => token.text));
    let plain: SparqlQuery;
    try {
      plain = read(asStandard(text, tokens), dataFactory);
    } catch (error: unknown) {
      throw (error as Error).name === 'Error' ? new SyntaxError(describeError(error as Error, text, tokens)) : error;
    }
    const encoded = encode(text, tokens);
    const translator = new Translator(encoded, dataFactory as Required<RDF.DataFactory>);
    const syntax = read(encoded.text, translator.parserFactory);
    if ((syntax.type === 'query' ? [syntax] : syntax.updates ?? []).some(each => !translator.isOurs(each) && translator.hasAdjust(each))) {
      throw new SyntaxError('ADJUST can only be used in a query or update that has LATERAL.');
    }
    const checked = (operation: Operation): Algebra.Operation =>
      toHost(finish(checkScopes(checkDepth(operation), text, variable => translator.assignments.get(variable))));
    if (syntax.type === 'query') {
      return { operation: translator.isOurs(syntax) ? checked(translator.query(syntax)) : asStock(plain), baseIRI: syntax.base };
    }
    const updates = (plain.type === 'update' ? plain.updates ?? [] : []).map((update, position) => {
      const marked = syntax.updates[position] as Parameters<Translator['update']>[0];
      return translator.isOurs(marked) ? checked(translator.update(marked)) : asStock({ ...syntax, updates: [update] });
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
