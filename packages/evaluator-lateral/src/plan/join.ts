import {
  type Bgp, type Expression, inScope, isAlwaysBound, type Join, type Operation, type Pattern, visibleVariables,
} from '@comunica-lateral/algebra-lateral/internal';
import type { Endpoint } from '../remote/endpoint';
import type { Stage } from '../rows/chain';
import { planCondition } from './conditions';
import { pickNext } from './join-order';
import { endpointFor, isRemote } from './placement';
import { below, planStep, type Scope } from './scope';
import { planTable, serviceVariables } from './table';
import { canSeed, isPlain, readVariables } from './traits';

/** A longer VALUES is indexed rather than read for each row. */
const SHORT_TABLE = 8;

/** Connected patterns that only one endpoint can match stay together, so that it joins them. */
async function splitPatterns(patterns: Pattern[], scope: Scope): Promise<Operation[]> {
  const alone: Operation[] = [];
  let groups: { endpoint: Endpoint; bgp: Bgp }[] = [];
  for (const pattern of patterns) {
    const endpoint = await endpointFor(pattern, scope);
    if (endpoint) {
      const names = [...inScope(pattern)];
      const linked = groups.filter(group => group.endpoint === endpoint && names.some(name => isAlwaysBound(group.bgp, name)));
      const bgp: Bgp = { type: 'bgp', patterns: [...linked.flatMap(group => group.bgp.patterns), pattern] };
      groups = [...groups.filter(group => !linked.includes(group)), { endpoint, bgp }];
    } else {
      alone.push(pattern);
    }
  }
  return [...alone, ...groups.map(({ bgp }) => bgp)];
}

async function operandsOf(operation: Operation, scope: Scope): Promise<Operation[]> {
  if (operation.type !== 'join') {
    return operation.type === 'bgp' ? splitPatterns(operation.patterns, scope) : [operation];
  }
  return (await Promise.all(operation.input.map(operand => operandsOf(operand, scope)))).flat();
}

/** Joins operands in nested loops or by hash, and tests each condition as soon as its variables are settled. */
export async function planJoin(join: Join | Bgp, outer: Scope, conditions: Expression[] = []): Promise<Stage[]> {
  const operands = await operandsOf(join, outer);
  const scope = operands.length > 1 ? below(outer, 'join') : outer;
  const possible = new Set(scope.possible);
  const certain = new Set(scope.certain);
  const soFar = (operand?: Operation): Scope => {
    const names = operand ? [...visibleVariables(operand)] : [...possible];
    const among = (set: Set<string>): Set<string> => new Set(names.filter(name => set.has(name)));
    return { ...scope, possible: among(possible), certain: among(certain), repeated: true };
  };
  const stages: Stage[] = [];
  let waiting = conditions;

  // What cannot take rows from the others streams if it goes first. If it is the same each time, a table is better.
  const isOutside = (name: string): boolean => !scope.certain.has(name);
  let next = operands.find(operand => !canSeed(operand, isOutside) && serviceVariables(operand).length === 0 &&
    (!scope.repeated || [...visibleVariables(operand)].some(name => scope.possible.has(name))));

  for (; operands.length > 0; next = undefined) {
    const operand = next ?? pickNext(operands, certain, scope);
    operands.splice(operands.indexOf(operand), 1);
    const isLong = operand.type === 'values' && operand.bindings.length > SHORT_TABLE;
    if (stages.length === 0) {
      stages.push({ run: await planStep(operand, scope) });
    } else if (!isLong && canSeed(operand, name => possible.has(name) && isOutside(name))) {
      stages.push({ run: await planStep(operand, soFar(operand)), remote: isRemote(operand, scope) });
    } else {
      stages.push({ run: await planTable(operand, scope, name => certain.has(name)) });
    }
    for (const name of inScope(operand)) {
      possible.add(name);
      if (!certain.has(name) && isAlwaysBound(operand, name)) {
        certain.add(name);
      }
    }
    const ready = waiting.filter(condition => isPlain(condition) && readVariables(condition).every(name => certain.has(name)));
    waiting = waiting.filter(condition => !ready.includes(condition));
    for (const condition of ready) {
      stages.push(await planCondition(condition, soFar()));
    }
  }
  for (const condition of waiting) {
    stages.push(await planCondition(condition, soFar()));
  }
  return stages;
}
