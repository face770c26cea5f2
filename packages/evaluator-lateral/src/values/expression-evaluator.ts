// Compiles an expression to a function from a row to a term or a failure.
import { build, type Expression, expressionVariables, flattenExpression, functionNameOf } from '@comunica-lateral/algebra-lateral/internal';
import type * as RDF from '@rdfjs/types';
import { assertComparable } from '../rows/equality';
import { type Task, wait } from '../rows/pausable';
import type { Row, Slots } from '../rows/row';
import { RowTerm } from '../rows/row-term';
import type { Entries } from './expression-host';
import { isEvaluatedAlikeByComunica, isVolatileCall } from './expression-traits';
import { FUNCTIONAL_FORMS, MEMBERSHIP_FORMS } from './functional-forms';
import { failureOf, fromHost } from './host-values';
import { type CompiledExpression, Failure, FALSE, type Outcome, type SparqlFunction, Suspension, TRUE, UNBOUND } from './outcome';
import type { Semantics } from './semantics';

/** Evaluates an EXISTS or NOT EXISTS for a row. */
export type ExistsTest = (row: Row) => Task<boolean>;

type Call = Extract<Expression, { args: unknown }>;

/**
 * A call that evaluates all its arguments first, and fails as soon as one of them does. Two arguments, the commonest case, need no loop.
 */
function strictCall(args: CompiledExpression[], apply: SparqlFunction): CompiledExpression {
  const [first, second] = args;
  if (args.length === 2) {
    return (row) => {
      const a = first(row);
      const b = a instanceof Failure ? a : second(row);
      return b instanceof Failure ? b : apply([a as RowTerm, b]);
    };
  }
  return (row) => {
    const rowTerms = new Array<RowTerm>(args.length);
    for (let position = 0; position < args.length; position++) {
      const outcome = args[position](row);
      if (outcome instanceof Failure) {
        return outcome;
      }
      rowTerms[position] = outcome;
    }
    return apply(rowTerms);
  };
}

/**
 * An expression, compiled to nested closures that evaluate it on a row.
 *
 * The closures are synchronous. A part that has to wait, which is an EXISTS or a call of Comunica's evaluator, returns a `Suspension`.
 * `evaluate` then runs the suspension's task, stores the result in a memo, and evaluates the whole expression again. This time that part
 * returns its result from the memo.
 */
export class ExpressionEvaluator {
  /** A faster alternative to `evaluate`. Present if no part of the expression has to wait. */
  public readonly evaluateSync: CompiledExpression | undefined;
  /** For `--explain`: the functions that go through Comunica's evaluator. */
  public readonly functionsAtHost: Set<string> = new Set();
  private readonly compiled: CompiledExpression;
  private isSync = true;
  private memoSize = 0;
  /** The results, for the current row, of the parts that must run only once. It is `undefined` if no part has to wait. */
  private memo: (Outcome | undefined)[] | undefined;

  /** @param existsTests The planner has replaced each EXISTS by a variable. These are their tests, by the name of that variable. */
  public constructor(
    expression: Expression,
    private readonly slots: Slots,
    private readonly semantics: Semantics,
    private readonly existsTests: ReadonlyMap<string, ExistsTest>,
  ) {
    this.compiled = this.compile(expression);
    this.evaluateSync = this.isSync ? this.compiled : undefined;
  }

  public* evaluate(row: Row): Task<Outcome> {
    const memo: (Outcome | undefined)[] = [];
    for (;;) {
      this.memo = this.isSync ? undefined : memo;
      const outcome = this.compiled(row);
      if (!(outcome instanceof Suspension)) {
        return outcome;
      }
      memo[outcome.memoIndex] = yield* outcome.task;
    }
  }

  private compile(expression: Expression): CompiledExpression {
    if (expression.subType === 'term') {
      return this.compileTerm(expression.term);
    }
    const call = expression as Call;
    const name = functionNameOf(call)!;
    const { semantics } = this;
    const found = this.checkCall(call);
    // On the general path, Comunica evaluates the whole call, unless it contains an EXISTS or a function of ours.
    const variables = semantics.prepared ? undefined : [...new Set(expressionVariables(flattenExpression(call)))];
    if (variables && isEvaluatedAlikeByComunica(call, semantics) && !variables.some(each => this.existsTests.has(each))) {
      flattenExpression(call).forEach(part => 'args' in part && this.checkCall(part));
      const inputs = variables.map(each => build.DF.variable(each));
      return this.compileHostCall(call, inputs, inputs.map(variable => this.compileTerm(variable)));
    }
    const args = call.args.map(argument => this.compile(argument));
    const form = found?.isCustom ?
      undefined :
      FUNCTIONAL_FORMS.get(name) ?? (semantics.implementsFunction(name) ? MEMBERSHIP_FORMS.get(name) : undefined);
    if (form) {
      return form(args, semantics);
    }
    const apply = semantics.functionOf(name);
    if (apply) {
      return isVolatileCall(call) ? this.memoized(strictCall(args, apply)) : strictCall(args, apply);
    }
    const inputs = args.map((_, position) => build.DF.variable(`argument${position}`));
    return this.compileHostCall({ ...call, args: inputs.map(build.term) }, inputs, args);
  }

  /**
   * Returns Comunica's function for a call, or `undefined` if the function is ours. Throws if the function is unknown or has the wrong
   * number of arguments, so that the query fails before its first row.
   */
  private checkCall(call: Call): { isCustom: boolean } | undefined {
    const name = functionNameOf(call)!;
    const found = this.semantics.implementsFunction(name) ? undefined : this.semantics.host.functions.get(name);
    if (found instanceof Error) {
      throw found;
    }
    if (found && !found.takes(call.args.length)) {
      throw new Error(`The function ${name} does not take ${call.args.length} arguments.`);
    }
    return found;
  }

  private compileTerm(term: RDF.Term): CompiledExpression {
    if (term.termType === 'Quad') {
      return this.compile(build.operator('triple', ...[term.subject, term.predicate, term.object].map(build.term)));
    }
    if (term.termType !== 'Variable') {
      const constant = new RowTerm(term);
      return () => constant;
    }
    const test = this.existsTests.get(term.value);
    if (test) {
      return this.suspending(function* (row): Task<Outcome> {
        return (yield* test(row)) ? TRUE : FALSE;
      });
    }
    const slot = this.slots.of(term.value);
    return row => row[slot] ?? UNBOUND;
  }

  /**
   * Has Comunica's evaluator compute `call`, with each variable of `inputs` bound to the result of the same position in `args`. If an
   * argument fails, its variable stays unbound.
   */
  private compileHostCall(call: Call, inputs: RDF.Variable[], args: CompiledExpression[]): CompiledExpression {
    const { host } = this.semantics;
    let evaluator: ReturnType<typeof host.evaluator> | undefined;
    const memoIndex = this.memoSize++;
    this.isSync = false;
    this.functionsAtHost.add(call.subType === 'named' ? `<${call.name.value}>` : call.operator.toUpperCase());

    function* evaluate(outcomes: Outcome[]): Task<Outcome> {
      const entries: Entries = outcomes.flatMap((outcome, position): Entries =>
        outcome instanceof Failure ? [] : [[inputs[position], outcome.term]]);
      entries.forEach(([, a], position) => entries.slice(0, position).forEach(([, b]) => assertComparable(a, b)));
      const outcome = yield* wait((evaluator ??= host.evaluator(call)).then(run =>
        run(entries).then(value => fromHost(value, host), (error: unknown) => failureOf(error, host))));
      // Comunica saw a failed argument as an unbound variable, so report the original failure.
      return outcome === UNBOUND ? outcomes.find(each => each instanceof Failure) ?? outcome : outcome;
    }
    return (row) => {
      const memoized = this.memo![memoIndex];
      if (memoized) {
        return memoized;
      }
      const outcomes = args.map(argument => argument(row));
      return outcomes.find(each => each instanceof Suspension) ?? new Suspension(memoIndex, evaluate(outcomes));
    };
  }

  /** A part whose result comes from a task: it suspends the first time, and reads the memo afterwards. */
  private suspending(start: (row: Row) => Task<Outcome>): CompiledExpression {
    const memoIndex = this.memoSize++;
    this.isSync = false;
    return row => this.memo![memoIndex] ?? new Suspension(memoIndex, start(row));
  }

  /** Makes a volatile call, such as RAND(), keep its result when the expression is evaluated again after a suspension. */
  private memoized(call: CompiledExpression): CompiledExpression {
    const memoIndex = this.memoSize++;
    return (row) => {
      const outcome = this.memo?.[memoIndex] ?? call(row);
      if (this.memo && !(outcome instanceof Suspension)) {
        this.memo[memoIndex] = outcome;
      }
      return outcome;
    };
  }
}
