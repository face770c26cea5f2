import {
  inScope, isAlwaysBound, isAnonymous, type LeftJoin, type Minus, type Operation, visibleVariables,
} from '@comunica-lateral/algebra-lateral/internal';
import type { Origin, Stage } from '../rows/chain';
import { type Flow, hasAny, Pause } from '../rows/flow';
import type { Row } from '../rows/row';
import { planCondition } from './conditions';
import { scopeOfExpression } from './expression';
import { isRemote } from './placement';
import { correlatedVariables, injectsAnything } from './reuse';
import { after, below, planStep, type Scope, toStep } from './scope';
import { type Accept, planTable, serviceVariables } from './table';
import { canSeed, scopeTest } from './traits';

/**
 * As in `LATERAL { OPTIONAL { … } }`: the one row of an empty group is the injected row, which `right` gets anyway.
 * A table would only pay if `right` ignored a part of that row, so that different rows could share it.
 */
function standsAlone(left: Operation, right: Operation, scope: Scope): boolean {
  return left.type === 'bgp' && left.patterns.length === 0 && serviceVariables(right).length === 0 &&
    scope.possible.size > 0 && correlatedVariables(right, scope).length === scope.possible.size;
}

/** The stage that joins a row of `left` with `right`. With `accept`, each match is first put to it. */
async function planMatches([left, right]: [Operation, Operation], scope: Scope, accept?: Accept): Promise<Stage> {
  const inLeft = scopeTest(left);
  if (!accept && (standsAlone(left, right, scope) || canSeed(right, name => !scope.certain.has(name) && inLeft(name)))) {
    return { run: await planStep(right, after(scope, left, visibleVariables(right), inLeft)), remote: isRemote(right, scope) };
  }
  return { run: await planTable(right, scope, name => scope.certain.has(name) || isAlwaysBound(left, name), accept) };
}

export async function planLeftJoin({ input, expression }: LeftJoin, outer: Scope): Promise<Stage[]> {
  const scope = below(outer, 'optional');
  const stages = await scope.run.plan(input[0], scope);
  const matches = await planMatches(input, scope);
  const condition = expression && await planCondition(expression, scopeOfExpression(expression, { type: 'join', input }, scope));
  stages.push({
    remote: Boolean(matches.remote) || condition?.remote,
    * run(row: Row, origin: Origin): Flow<Row> {
      let matched = false;
      const results = condition ?
        toStep([{ run: () => matches.run(row, origin) }, condition], scope)(row) :
        matches.run(row, origin);
      for (const result of results) {
        matched ||= !(result instanceof Pause);
        yield result;
      }
      if (!matched) {
        yield row;
      }
    },
  });
  return stages;
}

export async function planMinus({ input }: Minus, outer: Scope): Promise<Stage[]> {
  const scope = below(outer, 'minus');
  const [left, right] = input;
  const stages = await scope.run.plan(left, scope);
  const names = [...inScope(right)].filter(name => !isAnonymous(name));
  const slots = scope.run.slots.ofAll(names);
  const isInjected = injectsAnything(scope);
  // A compatible solution only removes a row with which it has a variable in common. An injected one counts (rule 3).
  const alwaysShare = [...scope.certain].some(name => !isAnonymous(name)) ||
    names.some(name => isAlwaysBound(right, name) && isAlwaysBound(left, name));
  const matches = await planMatches(input, scope, alwaysShare ?
    undefined :
    (row, solution, origin): boolean => slots.some(slot => row[slot] && solution[slot]) || isInjected(origin.row));
  stages.push({
    remote: matches.remote,
    * run(row: Row, origin: Origin): Flow<Row> {
      if (!(yield* hasAny(matches.run(row, origin)))) {
        yield row;
      }
    },
  });
  return stages;
}
