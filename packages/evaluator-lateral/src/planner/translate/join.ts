import { type Expression, inScope, isAlwaysBound, type Operation, visibleVariables } from '@comunica-lateral/algebra-lateral/internal';
import { allowsBindJoin } from '../analysis/bind-join';
import { connectedOperands } from '../analysis/connected-operands';
import { narrowScope } from '../analysis/correlation';
import { isPure, readVariables } from '../analysis/expressions';
import { serviceVariables } from '../analysis/operations';
import type { InjectedScope, Plan } from '../plan/nodes';
import { placementOf } from '../plan/placement';
import { translateAdaptiveJoin } from './adaptive-join';
import { translateFilter } from './expression';
import { translateHashJoin } from './hash-join';
import { pickNextOperand } from './join-order';
import { findPartitionIndex } from './partition-index';
import type { Translator } from './translator';

/** A longer VALUES is indexed rather than read for each row. */
const SHORT_TABLE = 8;

function operandsOf(operation: Operation): Operation[] {
  return operation.type === 'join' && !placementOf(operation) && operation.input.length > 0 ? operation.input.flatMap(operandsOf) : [operation];
}

function isLong(operand: Operation): boolean {
  return operand.type === 'values' && operand.bindings.length > SHORT_TABLE;
}

/** The steps of one join, and what the rows are known to bind after them. */
class JoinBuilder {
  public readonly steps: Plan[] = [];
  private readonly maybeBound: Set<string>;
  private readonly alwaysBound: Set<string>;
  /** For each variable, how many of the operands that are still to come have it in scope. */
  private readonly coming = new Map<string, number>();

  public constructor(
    private operands: Operation[],
    private waiting: Expression[],
    private readonly scope: InjectedScope,
    private readonly translator: Translator,
  ) {
    this.maybeBound = new Set(scope.maybeBound);
    this.alwaysBound = new Set(scope.alwaysBound);
    operands.forEach(operand => this.count(operand, 1));
  }

  public joinAll(): void {
    const { scope, translator } = this;
    const movable = new Set(this.operands.filter(operand =>
      translator.isInMemory(operand) && !isLong(operand) && allowsBindJoin(operand, this.isOutside)));
    // What is bound only grows, so no operand that has been taken is linked to a later one.
    const linked = connectedOperands([...movable]);
    // What cannot take rows from the others streams if it goes first. If it is the same each time, a table is better.
    let next = this.operands.find(operand => !movable.has(operand) && !allowsBindJoin(operand, this.isOutside) &&
      serviceVariables(operand).length === 0 && (!scope.repeated || [...visibleVariables(operand)].some(name => scope.maybeBound.has(name))));
    for (; this.operands.length > 0; next = undefined) {
      const operand = next ?? pickNextOperand(this.operands, this.alwaysBound);
      const parts = new Set(movable.has(operand) ? linked(operand, this.alwaysBound) : [operand]);
      this.operands = this.operands.filter(each => !parts.has(each));
      parts.forEach(part => this.count(part, -1));
      this.steps.push(this.stepFor([...parts], movable.has(operand)));
      for (const part of parts) {
        for (const name of inScope(part)) {
          this.maybeBound.add(name);
          if (!this.alwaysBound.has(name) && isAlwaysBound(part, name)) {
            this.alwaysBound.add(name);
          }
        }
      }
      this.steps.push(...this.take(condition => isPure(condition) && readVariables(condition).every(this.isSettled)).map(this.test));
    }
    this.steps.push(...this.waiting.map(this.test));
  }

  private readonly isOutside = (name: string): boolean => !this.scope.alwaysBound.has(name);

  /** No operand that is still to come can change what a row has for this variable. */
  private readonly isSettled = (name: string): boolean => this.alwaysBound.has(name) || !this.coming.get(name);

  private readonly test = (condition: Expression): Plan =>
    translateFilter(condition, undefined, this.soFar(readVariables(condition)), this.translator);

  private count(operand: Operation, change: number): void {
    inScope(operand).forEach(name => this.coming.set(name, (this.coming.get(name) ?? 0) + change));
  }

  private soFar(names: Iterable<string>): InjectedScope {
    return narrowScope({ ...this.scope, maybeBound: this.maybeBound, alwaysBound: this.alwaysBound, repeated: true }, [...names]);
  }

  private take(isWanted: (condition: Expression) => boolean): Expression[] {
    const taken = this.waiting.filter(isWanted);
    this.waiting = this.waiting.filter(condition => !taken.includes(condition));
    return taken;
  }

  /** @param areMovable The parts are in memory, and may be evaluated in any order. */
  private stepFor(parts: Operation[], areMovable: boolean): Plan {
    const { translator } = this;
    const isFirst = this.steps.length === 0;
    const whole: Operation = parts.length === 1 ? parts[0] : { type: 'join', input: parts };
    if (!isFirst && !areMovable && (isLong(whole) || !allowsBindJoin(whole, name => this.maybeBound.has(name) && this.isOutside(name)))) {
      return translateHashJoin(whole, this.scope, name => this.alwaysBound.has(name), translator);
    }
    const scope = isFirst ? this.scope : this.soFar([...visibleVariables(whole), ...this.waiting.flatMap(readVariables)]);
    if (!translator.isInMemory(whole)) {
      return translator.translate(whole, isFirst ? scope : this.soFar(visibleVariables(whole)));
    }
    const isDecided = (condition: Expression): boolean =>
      readVariables(condition).every(name => this.isSettled(name) || isAlwaysBound(whole, name));
    const decided = this.waiting.filter(condition => translator.isPureAndSync(condition) && isDecided(condition));
    const found = findPartitionIndex(whole, decided, scope, this.isSettled, translator);
    const tests = areMovable ? decided.filter(condition => found?.isInside(condition) ?? true) : [];
    const adaptiveJoin = areMovable ? translateAdaptiveJoin(parts, decided, tests, scope, translator) : undefined;
    const input = adaptiveJoin ?? translator.translate(whole, scope);
    if (!found) {
      this.take(condition => Boolean(adaptiveJoin) && tests.includes(condition));
      return input;
    }
    const inside = this.take(found.isInside).filter(condition => !adaptiveJoin || !tests.includes(condition));
    this.take(condition => found.conditions.includes(condition));
    // The last step has all conditions, so that an ORDER BY or a count above finds nothing between itself and the partition.
    const rest = this.take(condition => this.operands.length === 0 || decided.includes(condition)).map(condition =>
      translateFilter(condition, whole, this.soFar(readVariables(condition)), translator));
    return { ...found.node, input: inOrder([input, ...inside.map(this.test)]), residual: rest.length > 0 ? inOrder(rest) : undefined };
  }
}

function inOrder(steps: Plan[]): Plan {
  return steps.length === 1 ? steps[0] : { type: 'nested-loop-join', steps };
}

/** Joins operands in nested loops or by hash, and tests each condition as soon as its variables are settled. */
export function translateJoin(join: Operation, conditions: Expression[], scope: InjectedScope, translator: Translator): Plan {
  if (join.type === 'join' && join.input.length === 0 && conditions.length === 0) {
    return inOrder([]);
  }
  const builder = new JoinBuilder(operandsOf(join), conditions, scope, translator);
  builder.joinAll();
  return inOrder(builder.steps);
}
