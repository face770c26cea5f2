// Translates a join with its filters: orders the operands, chooses how each is joined, and tests each condition early.
import {
  build, type Expression, inScope, isAlwaysBound, type Operation, visibleVariables,
} from '@comunica-lateral/algebra-lateral/internal';
import { allowsBindJoin, needsHashJoin } from '../analysis/bind-join';
import { connectedOperands } from '../analysis/connected-operands';
import { narrowScope } from '../analysis/correlation';
import { hasExists, isPure, readVariables, withConditions } from '../analysis/expressions';
import { irisAllowedBy } from '../analysis/iri-conditions';
import { serviceVariables } from '../analysis/operations';
import type { InjectedScope, Plan } from '../plan/nodes';
import { placementOf } from '../plan/placement';
import { translateAdaptiveJoin } from './adaptive-join';
import { translateBindJoin } from './bind-join';
import { translateFilter } from './expression';
import { translateHashJoin } from './hash-join';
import { pickNextOperand } from './join-order';
import { findRangeJoin, isShareable } from './range-join';
import type { Translator } from './translator';

/** A VALUES table with more rows than this is hash joined rather than read for each row. */
const MAX_SCANNED_VALUES = 8;

/** The operands of nested joins, as one list. A join that is placed is a leaf, and stays whole. */
function operandsOf(operation: Operation): Operation[] {
  const isOpenJoin = operation.type === 'join' && !placementOf(operation) && operation.input.length > 0;
  return isOpenJoin ? operation.input.flatMap(operandsOf) : [operation];
}

function isLongTable(operand: Operation): boolean {
  return operand.type === 'values' && operand.bindings.length > MAX_SCANNED_VALUES;
}

/** Builds the steps of one nested-loop join, and keeps track of what the rows bind after the steps so far. */
class JoinBuilder {
  public readonly steps: Plan[] = [];
  private readonly maybeBound: Set<string>;
  private readonly alwaysBound: Set<string>;
  /** For each variable, how many of the remaining operands have it in scope. */
  private readonly remainingUses = new Map<string, number>();

  /** `operands` and `conditions` hold those that are in no step yet, so both shrink. */
  public constructor(
    private operands: Operation[],
    private conditions: Expression[],
    private readonly scope: InjectedScope,
    private readonly translator: Translator,
    private readonly sortKey: Expression | undefined,
  ) {
    this.maybeBound = new Set(scope.maybeBound);
    this.alwaysBound = new Set(scope.alwaysBound);
    operands.forEach(operand => this.countUses(operand, 1));
  }

  public joinAll(): void {
    const { scope, translator } = this;
    const takesRows = (operand: Operation): boolean => allowsBindJoin(operand, this.isNotInjected) &&
      !needsHashJoin(operand, name => this.isNotInjected(name) && this.remainingUses.get(name)! > 1);
    // These operands are in memory and may be evaluated in any order. Those that are connected become one step, an adaptive join.
    const inMemory = this.operands.filter(operand => translator.isInMemory(operand));
    const reorderable = new Set(inMemory.filter(operand => !isLongTable(operand) && takesRows(operand)));
    // The set of bound variables only grows, so an operand that has been taken is never connected to a later one.
    const connectedTo = connectedOperands([...reorderable]);
    // An operand into which the others' rows are not injected goes first, where it streams and needs no hash table.
    // But if it gives the same rows in each of many evaluations, one hash table for all of them is better.
    let first = this.operands.find(operand => !reorderable.has(operand) && !takesRows(operand) && serviceVariables(operand).length === 0 &&
      (!scope.repeated || [...visibleVariables(operand)].some(name => scope.maybeBound.has(name))));
    for (; this.operands.length > 0; first = undefined) {
      const operand = first ?? pickNextOperand(this.operands, this.alwaysBound);
      const indexed = this.indexedTogether();
      const parts = new Set(indexed ?? (reorderable.has(operand) ? connectedTo(operand, this.alwaysBound) : [operand]));
      this.operands = this.operands.filter(each => !parts.has(each));
      parts.forEach(part => this.countUses(part, -1));
      this.steps.push(...stepsOf(this.stepFor([...parts], !indexed && reorderable.has(operand))));
      parts.forEach(part => this.markBound(part));
      const due = this.takeConditions(condition => isPure(condition) && readVariables(condition).every(this.isSettled));
      this.steps.push(...due.map(this.filterFor));
    }
    this.steps.push(...this.conditions.map(this.filterFor));
  }

  /** Whether the injected row may leave a variable unbound, so that another operand could be the first to bind it. */
  private readonly isNotInjected = (name: string): boolean => !this.scope.alwaysBound.has(name);

  /** Whether no remaining operand can change what a row has for a variable. */
  private readonly isSettled = (name: string): boolean => this.alwaysBound.has(name) || !this.remainingUses.get(name);

  private readonly filterFor = (condition: Expression): Plan =>
    translateFilter(condition, undefined, this.scopeSoFar(readVariables(condition)), this.translator);

  private countUses(operand: Operation, change: number): void {
    inScope(operand).forEach(name => this.remainingUses.set(name, (this.remainingUses.get(name) ?? 0) + change));
  }

  private markBound(operand: Operation): void {
    for (const name of inScope(operand)) {
      this.maybeBound.add(name);
      if (!this.alwaysBound.has(name) && isAlwaysBound(operand, name)) {
        this.alwaysBound.add(name);
      }
    }
  }

  /** The scope of a step that uses these variables and gets the rows of the steps so far. */
  private scopeSoFar(names: Iterable<string>): InjectedScope {
    return narrowScope({ ...this.scope, maybeBound: this.maybeBound, alwaysBound: this.alwaysBound, repeated: true }, [...names]);
  }

  /** Removes some of the remaining conditions, and returns them. */
  private takeConditions(isWanted: (condition: Expression) => boolean): Expression[] {
    const taken = this.conditions.filter(isWanted);
    this.conditions = this.conditions.filter(condition => !taken.includes(condition));
    return taken;
  }

  /** The conditions that can be tested without waiting, once `operand` has been joined. */
  private decidableAfter(operand: Operation, isSettled: (name: string) => boolean): Expression[] {
    return this.conditions.filter(condition => this.translator.isPureAndSync(condition) &&
      readVariables(condition).every(name => isSettled(name) || isAlwaysBound(operand, name)));
  }

  /** All operands of a right side that reads several sources, if one index can answer its conditions on their join. */
  private indexedTogether(): Operation[] | undefined {
    const { operands, scope, translator } = this;
    const whole: Operation = { type: 'join', input: operands };
    if (this.steps.length > 0 || operands.length < 2 || translator.isInMemory(whole) || !translator.isIndexable(whole) ||
      !operands.every(operand => allowsBindJoin(operand, this.isNotInjected)) ||
      connectedOperands(operands)(operands[0], this.alwaysBound).length < operands.length) {
      return undefined;
    }
    return findRangeJoin(whole, this.decidableAfter(whole, () => true), scope, () => true, translator, this.sortKey) && operands;
  }

  /** The step that joins the rows so far with `parts`: one operand, or several that are reorderable or indexed together. */
  private stepFor(parts: Operation[], areReorderable: boolean): Plan {
    const { translator } = this;
    const isFirst = this.steps.length === 0;
    const whole: Operation = parts.length === 1 ? parts[0] : { type: 'join', input: parts };
    const isFromEarlierStep = (name: string): boolean => this.maybeBound.has(name) && this.isNotInjected(name);
    if (!isFirst && !areReorderable &&
      (isLongTable(whole) || !allowsBindJoin(whole, isFromEarlierStep) || needsHashJoin(whole, isFromEarlierStep))) {
      return translateHashJoin(whole, this.scope, name => this.maybeBound.has(name), translator);
    }
    if (!translator.isIndexable(whole)) {
      return translator.translate(whole, isFirst ? this.scope : this.scopeSoFar(visibleVariables(whole)));
    }
    const sortKey = this.operands.length === 0 ? this.sortKey : undefined;
    const reads = [...this.conditions, ...sortKey ? [sortKey] : []].flatMap(readVariables);
    const scope = isFirst ? this.scope : this.scopeSoFar([...visibleVariables(whole), ...reads]);

    // The step takes over the conditions that it can use: as filters of an adaptive join, or in a range join.
    const decidable = this.decidableAfter(whole, this.isSettled);
    const index = findRangeJoin(whole, decidable, scope, this.isSettled, translator, sortKey);
    const joinFilters = areReorderable ? decidable.filter(condition => index?.isTestedBeforeIndexing(condition) ?? true) : [];
    // Below an index, a lookup may read the injected row only for one of the index's own equalities, as `PartitionKey` expects.
    const lookedUp = decidable.filter(condition => !index || joinFilters.includes(condition) || index.conditions.includes(condition));
    const translateStep = (inner: InjectedScope): Plan =>
      (areReorderable ? translateAdaptiveJoin(parts, lookedUp, joinFilters, inner, translator) : undefined) ??
      nestedLoops([translator.translate(whole, inner), ...joinFilters.map(each => translateFilter(each, whole, inner, translator))]);
    this.takeConditions(condition => joinFilters.includes(condition));
    if (!index) {
      const mayReorder = !isFirst && this.scope.maybeBound.size === 0;
      return translateBindJoin(withConditions(whole, joinFilters), scope, mayReorder, translator, translateStep);
    }
    const input = translateStep(scope);
    // An EXISTS that reads no more of the injected row than the partition's key has one result for each solution.
    const isOwnExists = (condition: Expression): boolean => hasExists(condition) && this.operands.length === 0 &&
      isShareable(build.filter(build.UNIT, condition)) && translator.isIndexable(build.filter(build.UNIT, condition)) &&
      readVariables(condition).every(name => index.node.key.includes(name) || !scope.maybeBound.has(name));
    const beforeIndexing = this.takeConditions(condition => index.isTestedBeforeIndexing(condition) || isOwnExists(condition));
    this.takeConditions(condition => index.conditions.includes(condition));
    const filterAfterStep = (condition: Expression): Plan =>
      translateFilter(condition, whole, this.scopeSoFar(readVariables(condition)), translator);
    // The last step takes all remaining conditions, so that no filter stands between the index and an ORDER BY or aggregate above it.
    const residual = this.takeConditions(condition => this.operands.length === 0 || decidable.includes(condition))
      .map(filterAfterStep);
    return {
      ...index.node,
      input: nestedLoops([...stepsOf(input), ...beforeIndexing.map(filterAfterStep)]),
      residual: residual.length > 0 ? nestedLoops(residual) : undefined,
    };
  }
}

/** A step with its filters as steps of their own, which saves a pipeline for each row. */
function stepsOf(plan: Plan): Plan[] {
  return plan.type === 'nested-loop-join' && plan.steps.length > 1 && plan.steps.slice(1).every(({ type }) => type === 'filter') &&
    plan.steps[0].type !== 'hash-join' ?
    plan.steps :
    [plan];
}

function nestedLoops(steps: Plan[]): Plan {
  return steps.length === 1 ? steps[0] : { type: 'nested-loop-join', steps };
}

/**
 * Translates a join, or any one operand, together with the conditions of the FILTER around it. The operands are joined in nested loops
 * or by hash, and each condition is tested as soon as no later operand can change its variables.
 *
 *     :a :age ?x . :b :age ?y FILTER(?x > 17)    →    nested-loop-join
 *                                                       pattern(:a :age ?x)
 *                                                       filter(?x > 17)
 *                                                       pattern(:b :age ?y)
 *
 * @param sortKey The first key of an ORDER BY above the join, if that may be a distance to the injected row.
 */
export function translateJoin(
  join: Operation,
  conditions: Expression[],
  scope: InjectedScope,
  translator: Translator,
  sortKey?: Expression,
): Plan {
  if (join.type === 'join' && join.input.length === 0 && conditions.length === 0) {
    return nestedLoops([]);
  }
  // In memory, an adaptive join has equality lookups for the same purpose.
  const tables = translator.isInMemory(join) ? [] : irisAllowedBy(conditions, join, scope, translator);
  const builder = new JoinBuilder([...tables, ...operandsOf(join)], conditions, scope, translator, sortKey);
  builder.joinAll();
  return nestedLoops(builder.steps);
}
