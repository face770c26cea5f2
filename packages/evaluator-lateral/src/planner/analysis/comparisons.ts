import type { Expression } from '@comunica-lateral/algebra-lateral/internal';
import type { PlanningContext } from '../context';
import type { Comparison } from '../plan/nodes';

const MIRRORED: Record<string, Comparison['operator']> = { '=': '=', 'sameterm': 'sameterm', '<': '>', '>': '<', '<=': '>=', '>=': '<=' };

export function isSameExpression(a: Expression, b: Expression): boolean {
  if (a.subType === 'term' || b.subType === 'term') {
    return a.subType === 'term' && b.subType === 'term' && a.term.equals(b.term);
  }
  const isSameCall = a.subType === 'operator' ?
    b.subType === 'operator' && a.operator === b.operator :
    a.subType === 'named' && b.subType === 'named' && a.name.equals(b.name);
  return isSameCall && 'args' in a && 'args' in b && a.args.length === b.args.length &&
    a.args.every((argument, position) => isSameExpression(argument, b.args[position]));
}

export function isEquality({ operator }: Comparison): boolean {
  return operator === '=' || operator === 'sameterm';
}

function read(condition: Expression): Omit<Comparison, 'condition'>[] {
  if (condition.subType !== 'operator') {
    return [];
  }
  const [first, ...rest] = condition.args;
  const name = condition.operator.toLowerCase();
  if (name === 'in') {
    return [{ inner: first, operator: '=', outers: rest }];
  }
  if (name === '||') {
    const [these, those] = [first, rest[0]].map(side => read(side).filter(({ operator }) => operator === '=' || operator === 'sameterm'));
    return these.flatMap(one => those.filter(other => isSameExpression(one.inner, other.inner)).slice(0, 1).map(other => ({
      inner: one.inner, operator: one.operator === other.operator ? one.operator : '=', outers: [...one.outers, ...other.outers],
    })));
  }
  return Object.hasOwn(MIRRORED, name) ?
    [{ inner: first, operator: name as Comparison['operator'], outers: rest }, { inner: rest[0], operator: MIRRORED[name], outers: [first] }] :
    [];
}

/** The ways to read a condition as a comparison that an index can answer: one for each side that may be the indexed one. */
export function comparisonsIn(condition: Expression, { comparesByValue, isPureAndSync }: PlanningContext): Comparison[] {
  const found = comparesByValue ? read(condition) : [];
  return found.length > 0 && isPureAndSync(condition) ? found.map(each => ({ ...each, condition })) : [];
}
