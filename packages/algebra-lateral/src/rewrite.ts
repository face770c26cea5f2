// The rewrite that the optimize actors of both Comunica versions apply to a query that the plugin takes.
import type { Operation } from './algebra';
import { correlate } from './correlate';
import { findMistakes } from './mistakes';
import { seal } from './seal';
import { prefixesOf } from './syntax';

interface RewriteOptions {
  /** The request is an update that no endpoint may be sent whole. */
  staysHere?: boolean;
  /** The IRIs of the user's scalar functions and aggregates. */
  userFunctions?: string[];
}

/**
 * Seals and correlates each WHERE clause that is taken. Also returns a warning for each kind of common mistake that the query makes.
 * @param text The query text, whose prefixes shorten the IRIs in a printed plan.
 */
export function rewriteForEngine(
  query: Operation, text = '', takesAll = false, { staysHere, userFunctions }: RewriteOptions = {},
): { operation: Operation; warnings: string[] } {
  const patterns: Operation[] = [];
  const prefixes = prefixesOf(text);
  const operation = seal(query, (clause) => {
    patterns.push(clause.pattern);
    return correlate({ prefixes, ...clause, ...staysHere && { staysHere } });
  }, takesAll);
  return { operation, warnings: findMistakes(patterns, userFunctions).map(({ message }) => message) };
}
