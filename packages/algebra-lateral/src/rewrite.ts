// The rewrite that the optimize actors of both Comunica versions apply to a query with LATERAL.
import type { Operation } from './algebra';
import { correlate, hiddenLeftVariables } from './correlate';
import { seal } from './seal';
import { prefixesOf } from './syntax';

/**
 * Seals and correlates each WHERE clause with LATERAL. Also returns a warning if the query makes the commonest mistake:
 * a sub-select that uses a left variable without projecting it.
 * @param text The query text, whose prefixes shorten the IRIs in a printed plan.
 */
export function rewriteForEngine(query: Operation, text = ''): { operation: Operation; warning?: string } {
  const hidden = new Set<string>();
  const operation = seal(query, (clause) => {
    [...hiddenLeftVariables(clause.pattern).values()].flat().forEach(name => hidden.add(`?${name}`));
    return correlate({ prefixes: prefixesOf(text), ...clause });
  });
  if (hidden.size === 0) {
    return { operation };
  }
  const list = [...hidden].join(', ');
  return {
    operation,
    warning: `A sub-select in LATERAL uses ${list} without projecting it, so it does not see the left row's value. ` +
      `Add ${list} to that SELECT (and to its GROUP BY, if it has one), or use another name if that is intended.`,
  };
}
