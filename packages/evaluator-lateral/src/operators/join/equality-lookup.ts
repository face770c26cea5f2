import type { PlanOf } from '../../planner/plan/nodes';
import type { Operator } from '../../rows/pipeline';
import type { Row } from '../../rows/row';
import type { RowTerm } from '../../rows/row-term';
import { Failure } from '../../values/outcome';
import type { BuildContext } from '../context';
import { compileSync } from '../expression/expression';

/** Lists the terms that the variable can have for a row. Nothing if it has one already, or they cannot be told yet or at all. */
export function buildEqualTerms({ variable, outers, reads, byValue }: PlanOf<'equality-lookup'>, context: BuildContext): (row: Row) => RowTerm[] | undefined {
  const { slots, semantics: { termsEqualTo } } = context.execution;
  const slot = slots.of(variable);
  const needed = slots.ofAll(reads);
  const compiled = outers.map(outer => compileSync(outer, context));

  function list(row: Row): RowTerm[] | undefined {
    const terms: RowTerm[] = [];
    for (const outer of compiled) {
      const outcome = outer(row);
      const equal = outcome instanceof Failure ? [] : byValue ? termsEqualTo!(outcome) : [outcome];
      if (!equal || compiled.length === 1) {
        return equal;
      }
      terms.push(...equal);
    }
    return [...new Map(terms.map(rowTerm => [rowTerm.key, rowTerm])).values()];
  }

  const constant = needed.length === 0 ? list(slots.emptyRow()) : undefined;
  return row => row[slot] ? undefined : needed.length === 0 ? constant : needed.every(each => row[each]) ? list(row) : undefined;
}

export function buildEqualityLookup(plan: PlanOf<'equality-lookup'>, context: BuildContext): Operator {
  const slot = context.execution.slots.of(plan.variable);
  const list = buildEqualTerms(plan, context);
  return row => list(row)!.map(rowTerm => row.with(slot, rowTerm));
}
