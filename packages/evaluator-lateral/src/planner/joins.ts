import { type Expression, inScope, isAlwaysBound, type Operation, visibleVariables } from '@comunica-lateral/algebra-lateral/internal';
import { translateTest } from './formulas';
import { pickNext } from './join-order';
import { placementOf } from './placement';
import type { Plan, Scope } from './plan';
import { narrowed, type Translator } from './planning';
import { translateTable } from './tables';
import { canSeed, isPlain, readVariables, serviceVariables } from './traits';

/** A longer VALUES is indexed rather than read for each row. */
const SHORT_TABLE = 8;

function operandsOf(operation: Operation): Operation[] {
  return operation.type === 'join' && !placementOf(operation) ? operation.input.flatMap(operandsOf) : [operation];
}

/** Joins operands in nested loops or by hash, and tests each condition as soon as its variables are settled. */
export function translateJoin(join: Operation, conditions: Expression[], scope: Scope, translator: Translator): Plan {
  const operands = operandsOf(join);
  const possible = new Set(scope.possible);
  const certain = new Set(scope.certain);
  const soFar = (names: Iterable<string>): Scope => narrowed({ ...scope, possible, certain, repeated: true }, [...names]);
  const test = (condition: Expression): Plan => translateTest(condition, undefined, soFar(readVariables(condition)), translator);
  const steps: Plan[] = [];
  let waiting = conditions;

  // What cannot take rows from the others streams if it goes first. If it is the same each time, a table is better.
  const isOutside = (name: string): boolean => !scope.certain.has(name);
  let next = operands.find(operand => !canSeed(operand, isOutside) && serviceVariables(operand).length === 0 &&
    (!scope.repeated || [...visibleVariables(operand)].some(name => scope.possible.has(name))));

  for (; operands.length > 0; next = undefined) {
    const operand = next ?? pickNext(operands, certain, translator.catalog.dataset);
    operands.splice(operands.indexOf(operand), 1);
    const isLong = operand.type === 'values' && operand.bindings.length > SHORT_TABLE;
    if (steps.length === 0) {
      steps.push(translator.translate(operand, scope));
    } else if (!isLong && canSeed(operand, name => possible.has(name) && isOutside(name))) {
      steps.push(translator.translate(operand, soFar(visibleVariables(operand))));
    } else {
      steps.push(translateTable(operand, scope, name => certain.has(name), translator));
    }
    for (const name of inScope(operand)) {
      possible.add(name);
      if (!certain.has(name) && isAlwaysBound(operand, name)) {
        certain.add(name);
      }
    }
    const ready = waiting.filter(condition => isPlain(condition) && readVariables(condition).every(name => certain.has(name)));
    waiting = waiting.filter(condition => !ready.includes(condition));
    steps.push(...ready.map(test));
  }
  steps.push(...waiting.map(test));
  return steps.length === 1 ? steps[0] : { type: 'join', steps };
}
