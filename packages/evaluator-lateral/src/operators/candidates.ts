import type { PlanOf } from '../planner/plan';
import type { Atom } from '../rows/atom';
import type { Step } from '../rows/chain';
import type { Row } from '../rows/row';
import { Failure } from '../values/outcome';
import { compileNow } from './formula';
import type { Site } from './run';

/** Lists the terms that the variable can have for a row. Nothing if it has one already, or they cannot be told yet or at all. */
export function buildListing({ variable, outers, reads, byValue }: PlanOf<'candidates'>, site: Site): (row: Row) => Atom[] | undefined {
  const { slots, semantics: { termsEqualTo } } = site.run;
  const slot = slots.of(variable);
  const needed = slots.ofAll(reads);
  const compiled = outers.map(outer => compileNow(outer, site));

  function list(row: Row): Atom[] | undefined {
    const terms: Atom[] = [];
    for (const outer of compiled) {
      const outcome = outer(row);
      const equal = outcome instanceof Failure ? [] : byValue ? termsEqualTo!(outcome) : [outcome];
      if (!equal || compiled.length === 1) {
        return equal;
      }
      terms.push(...equal);
    }
    return [...new Map(terms.map(atom => [atom.key, atom])).values()];
  }

  const constant = needed.length === 0 ? list(slots.emptyRow()) : undefined;
  return row => row[slot] ? undefined : needed.length === 0 ? constant : needed.every(each => row[each]) ? list(row) : undefined;
}

export function buildCandidates(plan: PlanOf<'candidates'>, site: Site): Step {
  const slot = site.run.slots.of(plan.variable);
  const list = buildListing(plan, site);
  return row => list(row)!.map(atom => row.with(slot, atom));
}
