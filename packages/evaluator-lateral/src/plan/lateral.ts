import { inScope, type Lateral, type Operation, visibleVariables } from '@comunica-lateral/algebra-lateral/internal';
import type { Stage } from '../rows/chain';
import { isRemote } from './placement';
import { keyFor, memoize } from './reuse';
import { after, below, listVariables, planStep, type Scope } from './scope';
import { isVolatile, scopeTest } from './traits';

function describe(scope: Scope, correlated: string[], volatile: boolean): string {
  if (!scope.run.prepared) {
    return 'general: lateralPath is general';
  }
  const general = scope.dataset.sources.find(source => source.general)?.general;
  const reuse = volatile ? 'once per left row, as it calls a function that gives fresh values' :
    correlated.length > 0 ? `once per distinct ${listVariables(correlated)}` : 'once, as it is not correlated';
  return `${general ? `general: ${general}` : 'prepared'}; ${reuse}`;
}

/** The solutions of triple patterns in one graph differ, so there is nothing to cache if the key has all of each. */
function keysNeverRepeat(left: Operation, correlated: string[], { repeated, dataset }: Scope): boolean {
  return !repeated && left.type === 'bgp' && !dataset.mayRepeat && [...inScope(left)].every(name => correlated.includes(name));
}

/**
 * SEP-0006: for each row of the left side, evaluate the right side with that row injected.
 * The chain is that loop, and each result of a step already extends the row that it was given.
 */
export async function planLateral(lateral: Lateral, outer: Scope): Promise<Stage[]> {
  const [left, right] = lateral.input;
  const known = lateral.correlated && new Set(lateral.correlated);
  const rightScope = after(outer, left, visibleVariables(right), known ? name => known.has(name) : scopeTest(left));
  const correlated = [...rightScope.possible];
  const volatile = isVolatile(right);
  const scope = below(outer, 'lateral', describe(outer, correlated, volatile));

  const stages = await scope.run.plan(left, scope);
  let run = await planStep(right, { ...rightScope, explain: scope.explain });
  if (scope.run.prepared && !volatile && !keysNeverRepeat(left, correlated, scope)) {
    run = memoize(run, keyFor(right, correlated, scope), scope.run.slots.ofAll(inScope(right)), correlated.length > 0);
  }
  stages.push({ run, remote: isRemote(right, scope) });
  return stages;
}
