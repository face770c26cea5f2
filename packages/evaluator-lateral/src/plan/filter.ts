import {
  build, type Expression, type Extend, type Filter, isAlwaysBound, mapTerm, type Operation,
} from '@comunica-lateral/algebra-lateral/internal';
import type * as RDF from '@rdfjs/types';
import { madeLabel, nextNumber } from '../data/blank-nodes';
import type { Stage } from '../rows/chain';
import { type Flow, NOTHING } from '../rows/flow';
import { assign, type Row } from '../rows/row';
import { conjunction, conjuncts, planCondition } from './conditions';
import { Formula, scopeOfExpression } from './expression';
import { planJoin } from './join';
import { endpointFor } from './placement';
import type { Scope } from './scope';
import { isPlain, readVariables } from './traits';

/** Moves the conditions that a chain's start already decides onto that start, and returns the others. */
function pushDown(operation: Operation, conditions: Expression[], scope: Scope): [Operation, Expression[]] {
  const isLink = operation.type === 'lateral' || operation.type === 'leftjoin' || operation.type === 'minus';
  const left = isLink ? operation.input[0] : operation.type === 'extend' ? operation.input : undefined;
  const movable = conditions.filter(condition => left && isPlain(condition) &&
    readVariables(condition).every(name => scope.certain.has(name) || isAlwaysBound(left, name)));
  if (!left || movable.length === 0) {
    return [operation, conditions];
  }
  const filtered = build.filter(left, conjunction(movable));
  const moved = { ...operation, input: isLink ? [filtered, operation.input[1]] : filtered } as Operation;
  return [moved, conditions.filter(condition => !movable.includes(condition))];
}

export async function planFilter(filter: Filter, scope: Scope): Promise<Stage[]> {
  const [input, conditions] = pushDown(filter.input, conjuncts(filter.expression), scope);
  if ((input.type === 'bgp' || input.type === 'join') && !await endpointFor(input, scope)) {
    return planJoin(input, scope, conditions);
  }
  const stages = await scope.run.plan(input, scope);
  for (const condition of conditions) {
    stages.push(await planCondition(condition, scopeOfExpression(condition, input, scope)));
  }
  return stages;
}

/** Comunica marks what BNODE gives, and leaves it to the caller to make it differ between solutions. */
function scopeToSolution(term: RDF.Term, solution: number): RDF.Term {
  return mapTerm(term, leaf => 'singleBindingsScope' in leaf ? build.DF.blankNode(madeLabel(solution, leaf.value)) : leaf);
}

/** Plans a run of BINDs as one stage, since `BNODE("x")` is the same node throughout a solution. */
export async function planExtend(extend: Extend, scope: Scope): Promise<Stage[]> {
  const run = [extend];
  while (run[0].input.type === 'extend') {
    run.unshift(run[0].input);
  }
  const stages = await scope.run.plan(run[0].input, scope);
  const formulas: Formula[] = [];
  for (const { expression, input } of run) {
    formulas.push(await Formula.plan(expression, scopeOfExpression(expression, input, scope), 'bind'));
  }
  const targets = scope.run.slots.ofAll(run.map(({ variable }) => variable.value));

  function now(row: Row): Flow<Row> {
    const extended = row.slice();
    const agrees = formulas.every((formula, position) => {
      const term = formula.termNow(extended);
      return !term || assign(extended, targets[position], term);
    });
    return agrees ? [extended] : NOTHING;
  }

  function* later(row: Row): Flow<Row> {
    const extended = row.slice();
    const solution = nextNumber();
    for (const [position, formula] of formulas.entries()) {
      const term = yield* formula.term(extended);
      if (term && !assign(extended, targets[position], scopeToSolution(term, solution))) {
        return;
      }
    }
    yield extended;
  }

  const isImmediate = formulas.every(formula => formula.isImmediate);
  stages.push({ run: isImmediate ? now : later, remote: formulas.some(formula => formula.remote) });
  return stages;
}
