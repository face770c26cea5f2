// Reads filter conditions as comparisons that a hash table or a sorted index can answer.
import type { Expression } from '@comunica-lateral/algebra-lateral/internal';
import type { PlanningContext } from '../context';
import type { Comparison } from '../plan/nodes';

/** For each operator, the one that says the same with its sides swapped. */
const MIRRORED: Record<string, Comparison['operator']> = { '=': '=', 'sameterm': 'sameterm', '<': '>', '>': '<', '<=': '>=', '>=': '<=' };

/** Whether two expressions are written the same. It is false for any with EXISTS or an aggregate. */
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

export function isEquality({ operator }: Pick<Comparison, 'operator'>): boolean {
  return operator === '=' || operator === 'sameterm';
}

function readComparisons(condition: Expression): Omit<Comparison, 'condition'>[] {
  if (condition.subType !== 'operator') {
    return [];
  }
  const [first, ...rest] = condition.args;
  const name = condition.operator.toLowerCase();
  if (name === 'in') {
    return [{ indexed: first, operator: '=', probes: rest }];
  }
  if (name === '||') {
    // `?x = 1 || ?x = 2` is read as `?x IN (1, 2)`. If `=` and `sameTerm` are mixed, `=` finds all that either does.
    const [lefts, rights] = [first, rest[0]].map(side => readComparisons(side).filter(isEquality));
    return lefts.flatMap(left => rights.filter(right => isSameExpression(left.indexed, right.indexed)).slice(0, 1).map(right => ({
      indexed: left.indexed, operator: left.operator === right.operator ? left.operator : '=', probes: [...left.probes, ...right.probes],
    })));
  }
  if (!Object.hasOwn(MIRRORED, name)) {
    return [];
  }
  return [
    { indexed: first, operator: name as Comparison['operator'], probes: rest },
    { indexed: rest[0], operator: MIRRORED[name], probes: [first] },
  ];
}

/**
 * The ways to read a condition as a comparison that an index can answer: one for each side that may be the indexed one.
 * `?a < ?b` gives `?a < ?b` for an index on `?a`, and `?b > ?a` for an index on `?b`.
 */
export function comparisonsIn(condition: Expression, { comparesByValue, isPureAndSync }: PlanningContext): Comparison[] {
  const found = comparesByValue ? readComparisons(condition) : [];
  return found.length > 0 && isPureAndSync(condition) ? found.map(each => ({ ...each, condition })) : [];
}
