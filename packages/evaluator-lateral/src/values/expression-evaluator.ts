import { build, type Expression, expressionVariables, flattenExpression, functionNameOf } from '@comunica-lateral/algebra-lateral/internal';
import type * as RDF from '@rdfjs/types';
import { assertComparable } from '../rows/equality';
import { type Task, wait } from '../rows/pausable';
import type { Row, Slots } from '../rows/row';
import { RowTerm } from '../rows/row-term';
import type { Entries } from './expression-host';
import { isEvaluatedAlikeByComunica, isVolatileCall } from './expression-traits';
import { COMPARING_FORMS, FUNCTIONAL_FORMS } from './functional-forms';
import { failureOf, fromHost } from './host-values';
import { type CompiledExpression, Failure, FALSE, type Outcome, type SparqlFunction, Suspension, TRUE, UNBOUND } from './outcome';
import type { Semantics } from './semantics';

export type ExistsTest = (row: Row) => Task<boolean>;

type Call = Extract<Expression, { args: unknown }>;

function strict(args: CompiledExpression[], apply: SparqlFunction): CompiledExpression {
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

/** An expression, ready to be evaluated on rows. */
export class ExpressionEvaluator {
  /** Present if no part must be waited for. */
  public readonly evaluateSync: CompiledExpression | undefined;
  /** The functions that go through the host's evaluator. */
  public readonly functionsAtHost: Set<string> = new Set();
  private readonly compiled: CompiledExpression;
  private isPureAndSync = true;
  private places = 0;
  /** What the parts that may only run once have given, for the row under way. Nothing if no part is waited for. */
  private known: (Outcome | undefined)[] | undefined;

  /** @param tests The EXISTS for which each of some variables stands. */
  public constructor(
    expression: Expression,
    private readonly slots: Slots,
    private readonly semantics: Semantics,
    private readonly tests: ReadonlyMap<string, ExistsTest>,
  ) {
    this.compiled = this.compile(expression);
    this.evaluateSync = this.isPureAndSync ? this.compiled : undefined;
  }

  public* evaluate(row: Row): Task<Outcome> {
    const known: (Outcome | undefined)[] = [];
    for (;;) {
      this.known = this.isPureAndSync ? undefined : known;
      const outcome = this.compiled(row);
      if (!(outcome instanceof Suspension)) {
        return outcome;
      }
      known[outcome.place] = yield* outcome.task;
    }
  }

  private compile(expression: Expression): CompiledExpression {
    if (expression.subType === 'term') {
      return this.compileTerm(expression.term);
    }
    const call = expression as Call;
    const name = functionNameOf(call)!;
    const { semantics } = this;
    const found = this.check(call);
    const variables = semantics.prepared ? undefined : [...new Set(expressionVariables(flattenExpression(call)))];
    if (variables && isEvaluatedAlikeByComunica(call, semantics) && !variables.some(each => this.tests.has(each))) {
      flattenExpression(call).forEach(part => 'args' in part && this.check(part));
      const inputs = variables.map(each => build.DF.variable(each));
      return this.atHost(call, inputs, inputs.map(variable => this.compileTerm(variable)));
    }
    const args = call.args.map(argument => this.compile(argument));
    const form = found?.isCustom ? undefined : FUNCTIONAL_FORMS.get(name) ?? (semantics.implementsFunction(name) ? COMPARING_FORMS.get(name) : undefined);
    if (form) {
      return form(args, semantics);
    }
    const apply = semantics.functionOf(name);
    if (apply) {
      return isVolatileCall(call) ? this.once(strict(args, apply)) : strict(args, apply);
    }
    const inputs = args.map((_, position) => build.DF.variable(`argument${position}`));
    return this.atHost({ ...call, args: inputs.map(build.term) }, inputs, args);
  }

  /** An unknown function fails the query before its first row. */
  private check(call: Call): { isCustom: boolean } | undefined {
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
    const test = this.tests.get(term.value);
    if (test) {
      return this.waiting(function* (row): Task<Outcome> {
        return (yield* test(row)) ? TRUE : FALSE;
      });
    }
    const slot = this.slots.of(term.value);
    return row => row[slot] ?? UNBOUND;
  }

  /** The host evaluates `call` with each input bound to its argument, or unbound where that failed. */
  private atHost(call: Call, inputs: RDF.Variable[], args: CompiledExpression[]): CompiledExpression {
    const { host } = this.semantics;
    let evaluator: ReturnType<typeof host.evaluator> | undefined;
    const place = this.places++;
    this.isPureAndSync = false;
    this.functionsAtHost.add(call.subType === 'named' ? `<${call.name.value}>` : call.operator.toUpperCase());

    function* evaluate(outcomes: Outcome[]): Task<Outcome> {
      const entries: Entries = outcomes.flatMap((outcome, position): Entries =>
        outcome instanceof Failure ? [] : [[inputs[position], outcome.term]]);
      entries.forEach(([, a], position) => entries.slice(0, position).forEach(([, b]) => assertComparable(a, b)));
      const outcome = yield* wait((evaluator ??= host.evaluator(call)).then(run =>
        run(entries).then(value => fromHost(value, host), (error: unknown) => failureOf(error, host))));
      return outcome === UNBOUND ? outcomes.find(each => each instanceof Failure) ?? outcome : outcome;
    }
    return (row) => {
      const known = this.known![place];
      const outcomes = known ? [known] : args.map(argument => argument(row));
      return known ?? outcomes.find(each => each instanceof Suspension) ?? new Suspension(place, evaluate(outcomes));
    };
  }

  private waiting(start: (row: Row) => Task<Outcome>): CompiledExpression {
    const place = this.places++;
    this.isPureAndSync = false;
    return row => this.known![place] ?? new Suspension(place, start(row));
  }

  /** A call that gives fresh values must give the same when the expression is tried again. */
  private once(call: CompiledExpression): CompiledExpression {
    const place = this.places++;
    return (row) => {
      const outcome = this.known?.[place] ?? call(row);
      if (this.known && !(outcome instanceof Suspension)) {
        this.known[place] = outcome;
      }
      return outcome;
    };
  }
}
