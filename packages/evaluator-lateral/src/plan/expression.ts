import {
  build, type Existence, type Expression, expressionVariables, flattenExpression, mapExpression,
} from '@comunica-lateral/algebra-lateral/internal';
import type * as RDF from '@rdfjs/types';
import { Failure, type Outcome, prepare, type Prepared, truthOf, UNBOUND } from '../expressions/prepare';
import { hasAny, type Task, wait } from '../rows/flow';
import type { Row } from '../rows/row';
import { isRemote } from './placement';
import { after, below, planStep, type Scope } from './scope';
import { readVariables, scopeTest } from './traits';

export type Test = (row: Row) => Task<boolean>;

export async function planExists({ input, not }: Existence, scope: Scope): Promise<Test> {
  const step = await planStep(input, below({ ...scope, repeated: true }, not ? 'not-exists' : 'exists'));
  return function* (row: Row): Task<boolean> {
    return (yield* hasAny(step(row))) !== not;
  };
}

/** The scope of an expression on the rows of `input`. Only EXISTS needs to know what they bind. */
export function scopeOfExpression(expression: Expression, input: Parameters<typeof after>[1], scope: Scope): Scope {
  return flattenExpression(expression).some(({ subType }) => subType === 'existence') ?
    after(scope, input, readVariables(expression), scopeTest(input)) :
    scope;
}

/** An expression, ready to be evaluated on rows. */
export class Formula {
  private constructor(
    private readonly scope: Scope,
    /** The definition: the host's evaluator. */
    public readonly general: (row: Row) => Task<Outcome>,
    public readonly prepared: Prepared | undefined,
    /** Where the value is, if the expression is just a variable. */
    public readonly slot: number | undefined,
    public readonly remote: boolean,
  ) {}

  public static async plan(expression: Expression, scope: Scope, operator: string): Promise<Formula> {
    const { slots, calculator } = scope.run;
    const parts = flattenExpression(expression);
    const variables = [...new Set(expressionVariables(parts))].map(name => [build.DF.variable(name), slots.of(name)] as const);

    // The host would evaluate EXISTS by substitution, so it only gets the answer, in a variable.
    const patterns: [RDF.Variable, Existence][] = [];
    const lifted = mapExpression(expression, part => part.subType === 'existence' ?
      build.term(patterns[patterns.push([build.DF.variable(`exists ${patterns.length}`), part]) - 1][0]) :
      undefined);
    const prepared = scope.run.prepared ? await prepare(expression, slots, calculator) : undefined;
    // Where it may be needed it is made now, so that an unknown function fails the query before its first row.
    let evaluate = typeof prepared === 'function' ? undefined : await calculator.evaluator(lifted);
    const isVariable = expression.subType === 'term' && expression.term.termType === 'Variable';
    const inner = isVariable ? scope : below(scope, operator,
      typeof prepared === 'function' ? 'prepared' : `general${prepared ? `: it has ${prepared}` : ''}`);
    const tests: Test[] = [];
    for (const [, pattern] of patterns) {
      tests.push(await planExists(pattern, inner));
    }

    function* general(row: Row): Task<Outcome> {
      const entries = variables.flatMap(([variable, slot]): [RDF.Variable, RDF.Term][] => row[slot] ? [[variable, row[slot]]] : []);
      for (const [position, test] of tests.entries()) {
        entries.push([patterns[position][0], build.boolean(yield* test(row))]);
      }
      evaluate ??= yield* wait(calculator.evaluator(lifted));
      return yield* wait(evaluate(entries).catch((error: unknown) => new Failure(error)));
    }
    const remote = patterns.some(([, { input }]) => isRemote(input, scope));
    return new Formula(scope, general, typeof prepared === 'function' ? prepared : undefined, isVariable ? variables[0][1] : undefined, remote);
  }

  /** Whether {@link termNow} may be used. */
  public get isImmediate(): boolean {
    return this.slot !== undefined || this.prepared !== undefined;
  }

  /** The value, or nothing where SPARQL has an error. */
  public termNow(row: Row): RDF.Term | undefined {
    return this.slot === undefined ? this.toTerm(this.prepared!(row)) : row[this.slot];
  }

  public* term(row: Row): Task<RDF.Term | undefined> {
    return this.isImmediate ? this.termNow(row) : this.toTerm(yield* this.general(row));
  }

  public isTrue(outcome: Outcome): boolean {
    const truth = truthOf(outcome);
    return truth instanceof Failure ? this.dismiss(truth) ?? false : truth;
  }

  private toTerm(outcome: Outcome): RDF.Term | undefined {
    return outcome instanceof Failure ? this.dismiss(outcome) : this.scope.run.calculator.toTerm(outcome);
  }

  private dismiss(failure: Failure): undefined {
    if (failure !== UNBOUND && !this.scope.run.calculator.isExpressionError(failure.error)) {
      throw failure.error;
    }
  }
}
