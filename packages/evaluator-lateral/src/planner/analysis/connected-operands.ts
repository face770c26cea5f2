// Finds the operands of a join that are connected by shared variables.
import { inScope, type Operation } from '@comunica-lateral/algebra-lateral/internal';

/**
 * Returns a function that gives `start` and all operands connected to it, directly or through others, in their written order.
 * A variable that is `bound` connects nothing: with `?s` bound, `?s :p ?a` and `?s :q ?b` are independent.
 */
export function connectedOperands(operands: Operation[]): (start: Operation, bound: ReadonlySet<string>) => Operation[] {
  const byVariable = new Map<string, Operation[]>();
  const positions = new Map(operands.map((operand, position) => [operand, position]));
  for (const operand of operands) {
    inScope(operand).forEach(name => (byVariable.get(name) ?? byVariable.set(name, []).get(name)!).push(operand));
  }
  return (start, bound) => {
    const found = new Set([start]);
    const followed = new Set<string>();
    // The loop also visits the operands that it adds.
    for (const operand of found) {
      for (const name of inScope(operand)) {
        if (!bound.has(name) && !followed.has(name)) {
          followed.add(name);
          byVariable.get(name)!.forEach(other => found.add(other));
        }
      }
    }
    return [...found].sort((a, b) => positions.get(a)! - positions.get(b)!);
  };
}
