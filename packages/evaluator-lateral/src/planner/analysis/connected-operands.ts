import { inScope, type Operation } from '@comunica-lateral/algebra-lateral/internal';

/** Gives the operands that are linked to one of them by variables that are not bound yet, in their written order. */
export function connectedOperands(operands: Operation[]): (start: Operation, bound: ReadonlySet<string>) => Operation[] {
  const users = new Map<string, Operation[]>();
  const positions = new Map(operands.map((operand, position) => [operand, position]));
  for (const operand of operands) {
    inScope(operand).forEach(name => (users.get(name) ?? users.set(name, []).get(name)!).push(operand));
  }
  return (start, bound) => {
    const found = new Set([start]);
    const followed = new Set<string>();
    for (const operand of found) {
      for (const name of inScope(operand)) {
        if (!bound.has(name) && followed.size < followed.add(name).size) {
          users.get(name)!.forEach(other => found.add(other));
        }
      }
    }
    return [...found].sort((a, b) => positions.get(a)! - positions.get(b)!);
  };
}
