// Compiles an expression to a function from a row to a term or a failure.
import {
  build, displayName, type Expression, expressionVariables, flattenExpression, functionNameOf,
} from '@comunica-lateral/algebra-lateral/internal';
import type * as RDF from '@rdfjs/types';
import { andThen, type Eventually, Pending } from '../rows/consume';
import { assertComparable } from '../rows/equality';
import { type Task, wait } from '../rows/pausable';
import type { Row, Slots } from '../rows/row';
import { RowTerm } from '../rows/row-term';
import { boundedComparison } from './bounded-comparison';
import type { Entries } from './expression-host';
import { isEvaluatedAlikeByComunica, isVolatileCall } from './expression-traits';
import { FUNCTIONAL_FORMS, MEMBERSHIP_FORMS } from './functional-forms';
import { failureOf, fromHost } from './host-values';
import { libraryEntryOf } from './library/library';
import { type CompiledExpression, Failure, type Outcome, type SparqlFunction, Suspension, UNBOUND } from './outcome';
import type { Semantics } from './semantics';

/** Evaluates an EXISTS or NOT EXISTS for a row. */
export type ExistsTest = (row: Row) => Eventually<Outcome>;

const INEQUALITY = /^[<>]=?$/u;

type Call = Extract<Expression, { args: unknown }>;

/**
 * A call that evaluates all its arguments first, and fails as soon as one of them does. One or two arguments need no loop.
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
  if (args.length === 1) {
    return (row) => {
      const a = first(row);
      return a instanceof Failure ? a : apply([a]);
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

function readSlot(slot: number): CompiledExpression {
  return row => row[slot] ?? UNBOUND;
}

/**
 * An expression, compiled to nested closures that evaluate it on a row.
 *
 * The closures are synchronous. A part that has to wait, which is an EXISTS or a call of Comunica's evaluator, returns a `Suspension`.
 * `evaluate` then waits for it, stores the result in a memo, and evaluates the whole expression again. This time that part
 * returns its result from the memo.
 */
export class ExpressionEvaluator {
  /** A faster alternative to `evaluate`. Present if no part of the expression has to wait. */
  public readonly evaluateSync: CompiledExpression | undefined;
  /** For `--explain`: the functions that go through Comunica's evaluator. */
  public readonly functionsAtHost: Set<string> = new Set();
  private readonly compiled: CompiledExpression;
  /** The compiled parts that read no variable. */
  private readonly constants = new Set<CompiledExpression>();
  private isSync = true;
  private memoSize = 0;
  /** The results, for the current row, of the parts that must run only once. It is `undefined` if no part has to wait. */
  private memo: (Outcome | undefined)[] | undefined;

  /**
   * @param existsTests The planner has replaced each EXISTS by a variable. These are their tests, by the name of that variable.
   * @param parameters Variables whose values come from these functions, and not from the row.
   */
  public constructor(
    expression: Expression,
    private readonly slots: Slots,
    private readonly semantics: Semantics,
    private readonly existsTests: ReadonlyMap<string, ExistsTest>,
    private readonly parameters: ReadonlyMap<string, CompiledExpression> = new Map(),
  ) {
    this.compiled = this.compile(expression);
    this.evaluateSync = this.isSync ? this.compiled : undefined;
  }

  public evaluate(row: Row): Eventually<Outcome> {
    return this.isSync ? this.compiled(row) : this.evaluateWith(row, []);
  }

  private evaluateWith(row: Row, memo: (Outcome | undefined)[]): Eventually<Outcome> {
    this.memo = memo;
    const outcome = this.compiled(row);
    return outcome instanceof Suspension ? this.resume(outcome, row, memo) : outcome;
  }

  private resume({ memoIndex, pending }: Suspension, row: Row, memo: (Outcome | undefined)[]): Eventually<Outcome> {
    return andThen(pending, (result) => {
      memo[memoIndex] = result;
      return this.evaluateWith(row, memo);
    });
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
    const variables = semantics.usesFastPaths ? undefined : [...new Set(expressionVariables(flattenExpression(call)))];
    if (variables && isEvaluatedAlikeByComunica(call, semantics) && !variables.some(each => this.existsTests.has(each))) {
      flattenExpression(call).forEach(part => 'args' in part && this.checkCall(part));
      const inputs = variables.map(each => build.DF.variable(each));
      return this.compileHostCall(call, inputs, inputs.map(variable => this.compileTerm(variable)));
    }
    const memoSize = this.memoSize;
    const args = call.args.map(argument => this.compile(argument));
    const form = found?.isCustom ?
      undefined :
      FUNCTIONAL_FORMS.get(name) ?? (semantics.implementsFunction(name) ? MEMBERSHIP_FORMS.get(name) : undefined);
    const apply = form ? undefined : semantics.functionOf(name);
    if (apply && isVolatileCall(call)) {
      return this.memoized(strictCall(args, apply));
    }
    if (form ?? apply) {
      const compiled = form ? form(args, semantics) : strictCall(args, apply!);
      if (!found?.isCustom && args.every(argument => this.constants.has(argument))) {
        return this.folded(compiled);
      }
      // The memo has grown if an argument is volatile or has to wait.
      const hasBounds = INEQUALITY.test(name) && semantics.termsEqualTo && this.memoSize === memoSize &&
        call.args.some(each => 'args' in each);
      return hasBounds ? boundedComparison(call, args, apply!, semantics, term => this.compile(term)) : compiled;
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
    const { length } = call.args;
    const [least, most] = (found ? undefined : libraryEntryOf(name)) ?? [length, length];
    if ((found && !found.takes(length)) || length < least || length > most) {
      const wanted = found ? '' : ` It takes ${least === most ? least : Number.isFinite(most) ? `${least} to ${most}` : `${least} or more`}.`;
      throw new Error(`The function ${found ? name : displayName(name)} does not take ${length} argument${length === 1 ? '' : 's'}.${wanted}`);
    }
    return found;
  }

  private compileTerm(term: RDF.Term): CompiledExpression {
    if (term.termType === 'Quad') {
      return this.compile(build.operator('triple', ...[term.subject, term.predicate, term.object].map(build.term)));
    }
    if (term.termType !== 'Variable') {
      const constant = new RowTerm(term);
      return this.folded(() => constant);
    }
    const test = this.existsTests.get(term.value);
    if (test) {
      return this.suspending(test);
    }
    return this.parameters.get(term.value) ?? readSlot(this.slots.of(term.value));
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
      const outcomes: Outcome[] = [];
      for (const argument of args) {
        const outcome = argument(row);
        if (outcome instanceof Suspension) {
          return outcome;
        }
        outcomes.push(outcome);
      }
      return new Suspension(memoIndex, new Pending(evaluate(outcomes)));
    };
  }

  /** A part that may have to wait. Its result is kept in the memo. */
  private suspending(start: ExistsTest): CompiledExpression {
    const memoIndex = this.memoSize++;
    this.isSync = false;
    return (row) => {
      const memo = this.memo!;
      const outcome = memo[memoIndex] ?? start(row);
      return outcome instanceof Pending ? new Suspension(memoIndex, outcome) : memo[memoIndex] = outcome;
    };
  }

  /** Makes a part that reads no variable compute its result only once. */
  private folded(compiled: CompiledExpression): CompiledExpression {
    let outcome: Outcome | undefined;
    const constant: CompiledExpression = row => outcome ??= compiled(row);
    this.constants.add(constant);
    return constant;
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
