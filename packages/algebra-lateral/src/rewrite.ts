import type { Operation } from './algebra';
import { correlate, hiddenLeftVariables } from './correlate';
import { seal } from './seal';
import { prefixesOf } from './syntax';

/**
 * Rewrites a query to the form that the engine runs, and words the warning for the commonest mistake:
 * a sub-select that uses a left variable without projecting it.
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
