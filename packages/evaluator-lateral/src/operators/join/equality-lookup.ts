// Turns an equality in a FILTER into lookups, as an optional operand of an adaptive join.
import type { PlanOf } from '../../planner/plan/nodes';
import type { Operator } from '../../rows/pipeline';
import type { Row } from '../../rows/row';
import type { RowTerm } from '../../rows/row-term';
import { Failure } from '../../values/outcome';
import type { BuildContext } from '../context';
import { compileSync } from '../expression/expression';

/**
 * Lists the terms that the variable can have if the equality is to hold for a row. The list is `undefined` if the variable is bound
 * already, if the other side reads a variable that is not bound yet, or if the terms are endless, like the spellings of a number.
 */
export function buildEqualTerms(
  { variable, probes, reads, byValue }: PlanOf<'equality-lookup'>,
  context: BuildContext,
): (row: Row) => RowTerm[] | undefined {
  const { slots, semantics: { termsEqualTo } } = context.execution;
  const slot = slots.of(variable);
  const readSlots = slots.ofAll(reads);
  const compiled = probes.map(probe => compileSync(probe, context));

  function listTerms(row: Row): RowTerm[] | undefined {
    const terms: RowTerm[] = [];
    for (const probe of compiled) {
      const outcome = probe(row);
      const equal = outcome instanceof Failure ? [] : byValue ? termsEqualTo!(outcome) : [outcome];
      if (!equal || compiled.length === 1) {
        return equal;
      }
      terms.push(...equal);
    }
    return [...new Map(terms.map(rowTerm => [rowTerm.key, rowTerm])).values()];
  }

  const constantTerms = readSlots.length === 0 ? listTerms(slots.emptyRow()) : undefined;
  return (row) => {
    if (row[slot]) {
      return undefined;
    }
    if (readSlots.length === 0) {
      return constantTerms;
    }
    return readSlots.every(each => row[each]) ? listTerms(row) : undefined;
  };
}

/**
 * Binds a variable to each term that can satisfy an equality. For `?s :p ?o FILTER(?o IN (:a, ?x))` it binds `?o` to `:a` and to the
 * term of `?x`, so that the pattern needs two lookups and no scan. The FILTER still runs. The adaptive join only chooses this
 * operand for a row whose terms can be listed.
 */
export function buildEqualityLookup(plan: PlanOf<'equality-lookup'>, context: BuildContext): Operator {
  const slot = context.execution.slots.of(plan.variable);
  const listTerms = buildEqualTerms(plan, context);
  return row => listTerms(row)!.map(rowTerm => row.with(slot, rowTerm));
}
