// Gives the evaluator Comunica's functions, term comparator and aggregators, and tells which of them come from custom actors.
import {
  type Aggregate, ARGUMENT_LIST, build, displayName, type Expression, expressionsOf, functionNameOf, isTableFunction, mapTerm,
  type Operation, userFunctionsOf,
} from '@comunica-lateral/algebra-lateral/internal';
import { nextNumber, splitLabel } from '@comunica-lateral/evaluator-lateral/lib/rows/blank-nodes';
import { aggregateName, type ExpressionHost, type HostFunction, type HostSortKey } from '@comunica-lateral/evaluator-lateral/lib/values/expression-host';
import { plainInteger } from '@comunica-lateral/evaluator-lateral/lib/values/integers';
import { hostFunctionsBehind } from '@comunica-lateral/evaluator-lateral/lib/values/library/library';
import type { IActionFunctionFactory, IExpressionFunction, ITermFunction } from '@comunica/bus-function-factory';
import type { ITermComparator } from '@comunica/bus-term-comparator-factory';
import type { IAction, IActorOutput, Mediate } from '@comunica/core';
import type { IActionContext, IExpressionEvaluator, ISuperTypeProvider, TermExpression } from '@comunica/types';
import type { Algebra } from '@comunica/utils-algebra';
import type { KnownLiteralTypes, TermTransformer } from '@comunica/utils-expression-evaluator';
import type * as RDF from '@rdfjs/types';
import { KEYS } from './context-keys';
import type { Engine } from './engine';
import { customActorsOn, describeActor, isStockActor } from './stock-actors';

const ARGUMENT = build.DF.variable('argument');
/** The functions on which Comunica builds its other comparisons and its ORDER BY. */
const ORDERING_FUNCTIONS = ['<', '='];
const XSD_STRING = `${build.XSD}string`;

function needsOnlyTerms(found: IExpressionFunction): found is ITermFunction {
  return 'applyOnTerms' in found;
}

/** Finds out which of a query's computations go to a custom actor, and keeps a note on each for `--explain`. */
class CustomActorDetector {
  public readonly notes = new Set<string>();

  /** Whether the mediator picks a custom actor for an action. `job` ends the note, as in "the actor … orders terms". */
  public async isCustom<Action extends IAction, Output extends IActorOutput>(
    mediator: Mediate<Action, Output>,
    action: Action,
    job: string,
  ): Promise<boolean> {
    const winner = customActorsOn(mediator.bus, action).length > 0 ? await mediator.mediateActor(action) : undefined;
    const isCustom = winner !== undefined && winner.isPassed() && !isStockActor(winner.get());
    if (isCustom) {
      this.notes.add(`${describeActor(winner.get())} ${job}`);
    }
    return isCustom;
  }
}

/** The functions that Comunica calls for an expression that is not itself a call: an aggregate, or a triple term. */
function implicitFunctionsOf(part: Expression): string[] {
  if (part.subType === 'aggregate') {
    return ['+', '/'];
  }
  return part.subType === 'term' && part.term.termType === 'Quad' ? ['triple'] : [];
}

/** The names of all functions that the operations may need. */
function functionNames(operations: Operation[]): Set<string> {
  const names = operations.flatMap(expressionsOf).flatMap(part => functionNameOf(part) ?? implicitFunctionsOf(part));
  // The algebra writes the DESC of an ORDER BY, and the arguments of an aggregate, like a call.
  const calls = names.filter(name => name !== 'desc' && name !== ARGUMENT_LIST);
  return new Set([...ORDERING_FUNCTIONS, ...calls, ...calls.flatMap(hostFunctionsBehind)]);
}

/**
 * Gets a function from the function bus, and rejects if there is none. Stock functions that have no IRI are cached in the engine.
 * @param actors Absent if no function of the query can be a custom one.
 */
async function findFunction(
  functionName: string,
  engine: Engine,
  base: IExpressionEvaluator,
  actors: CustomActorDetector | undefined,
): Promise<HostFunction> {
  const { mediators, cache } = engine;
  const action = (): IActionFunctionFactory => ({ functionName, context: base.context });
  const isNamed = functionName.includes(':');
  const isCustom = actors !== undefined &&
    (await actors.isCustom(mediators.mediatorFunctionFactory, action(), `computes ${functionName}`) ||
      (isNamed && Boolean(await base.context.get(KEYS.extensionFunctionCreator)!(build.DF.namedNode(functionName)))));
  const found = (isCustom ? undefined : cache.functions.get(functionName)) ?? await mediators.mediatorFunctionFactory.mediate(action());
  if (!isNamed && !isCustom) {
    cache.functions.set(functionName, found);
  }
  return {
    isCustom,
    takes: arity => found.checkArity(Array.from({ length: arity })),
    apply: needsOnlyTerms(found) ? (args): TermExpression => found.applyOnTerms(args as TermExpression[], base) : undefined,
  };
}

/** Gets the term comparator. It is cached by the machine's time zone, unless a custom actor or the query's context affects the order. */
async function findComparator({ mediators, cache }: Engine, context: IActionContext, isCustom: boolean): Promise<ITermComparator> {
  if (isCustom || (context.get(KEYS.defaultTimeZone) ?? context.get(KEYS.superTypeProvider))) {
    return mediators.mediatorTermComparatorFactory.mediate({ context });
  }
  const zone = context.getSafe(KEYS.queryTimestamp).getTimezoneOffset();
  if (!cache.comparators.has(zone)) {
    // The cached comparator outlives the query, so its context must not hold on to the query's sources.
    const needed = [KEYS.dataFactory, KEYS.functionArgumentsCache, KEYS.queryTimestamp].map(({ name }) => name);
    const minimalContext = context.keys().reduce((rest, key) => needed.includes(key.name) ? rest : rest.delete(key), context);
    cache.comparators.set(zone, await mediators.mediatorTermComparatorFactory.mediate({ context: minimalContext }));
  }
  return cache.comparators.get(zone)!;
}

/**
 * What stock functions need of the stock evaluator, which is only its context. Completing that context takes a tenth of a small query's
 * time, and most queries call no function of Comunica's, so it is done on first use.
 */
function stockEvaluator({ expressionUtils }: Engine, context: IActionContext): IExpressionEvaluator {
  let completed: IActionContext | undefined;
  const evaluator: Pick<IExpressionEvaluator, 'context'> = {
    get context(): IActionContext {
      return completed ??= expressionUtils.prepareEvaluatorActionContext(context);
    },
  };
  return evaluator as IExpressionEvaluator;
}

/** Asks the buses up front for all that the operations need, so that functions and comparisons can then be called synchronously. */
export async function createExpressionHost(engine: Engine, context: IActionContext, operations: Operation[]): Promise<ExpressionHost> {
  const { mediators, expressionUtils } = engine;
  const dataFactory = context.getSafe(KEYS.dataFactory);
  // Traqula types an expression by enums, and we by the strings that those stand for.
  const toExpression = <Type extends Algebra.Expression>(expression: Expression): Type => engine.toExpression(expression) as Type;
  // Any evaluator will do: functions only read its context, which the factory has completed.
  const trivialAction = { algExpr: toExpression(build.term(ARGUMENT)), context };
  const names = [...functionNames(operations)];
  // The stock actor for extension functions throws if the context lacks this entry, and an exception is slow.
  const probe = context.setDefault(KEYS.extensionFunctionCreator, async () => undefined);
  const isStockOnly = customActorsOn(mediators.mediatorExpressionEvaluatorFactory.bus, trivialAction).length === 0 &&
    names.every(functionName => !functionName.includes(':') &&
      customActorsOn(mediators.mediatorFunctionFactory.bus, { functionName, context: probe }).length === 0);
  const base = isStockOnly ? stockEvaluator(engine, context) : await mediators.mediatorExpressionEvaluatorFactory.mediate(trivialAction);
  const actors = new CustomActorDetector();
  const user = userFunctionsOf(context);
  const lookUp = async (name: string): Promise<HostFunction | Error> => isTableFunction(name, user) ?
    new Error(`${displayName(name)} is a table function. Write it as a triple pattern, such as ?result ${displayName(name)} (?argument).`) :
    findFunction(name, engine, base, isStockOnly ? undefined : actors).catch((error: unknown) => error as Error);
  const functions = new Map(await Promise.all(names.map(async name => [name, await lookUp(name)] as const)));
  const aggregates = operations.flatMap(operation => operation.type === 'group' ? operation.aggregates : []);
  const isCustom = (aggregate: Aggregate): Promise<boolean> => {
    const action = { expr: toExpression<Algebra.AggregateExpression>(aggregate), context };
    return actors.isCustom(mediators.mediatorBindingsAggregatorFactory, action, `computes ${aggregate.aggregator}`);
  };
  const custom = {
    evaluator: !isStockOnly && await actors.isCustom(mediators.mediatorExpressionEvaluatorFactory, trivialAction, 'evaluates expressions'),
    comparator: await actors.isCustom(mediators.mediatorTermComparatorFactory, { context }, 'orders terms') ||
      ORDERING_FUNCTIONS.some(name => (functions.get(name) as Partial<HostFunction>).isCustom),
    aggregates: new Set((await Promise.all(aggregates.map(async each => await isCustom(each) ? [aggregateName(each)] : []))).flat()),
  };
  const comparator = await findComparator(engine, context, custom.comparator);
  // The stock evaluator factory sets these. A custom one need not, so their absence is no error until Comunica's code needs them.
  const superTypes = (): ISuperTypeProvider => base.context.get(KEYS.superTypeProvider)!;
  const configuredZone = context.get(KEYS.defaultTimeZone);
  let ownTransformer: TermTransformer | undefined;
  const transformer = (): TermTransformer => ownTransformer ??= new expressionUtils.TermTransformer(superTypes());

  /**
   * Turns blank nodes back into Comunica's skolemized ones. An expression keeps only the label, but an update needs the skolemized term to
   * find the node in its store.
   */
  const reskolemize = (term: RDF.Term): RDF.Term => mapTerm(term, (leaf) => {
    const origin = leaf.termType === 'BlankNode' && !('singleBindingsScope' in leaf) ? splitLabel(leaf.value) : undefined;
    return origin ? engine.skolemizeTerm(dataFactory, dataFactory.blankNode(origin.label), origin.source) : leaf;
  });

  function sortKey(term: RDF.Literal): HostSortKey {
    const integer = plainInteger(term);
    if (integer !== undefined) {
      return { kind: 'number', value: integer };
    }
    const value = transformer().transformLiteral(term);
    if (value.dataType === XSD_STRING) {
      return { kind: XSD_STRING, value: term.value };
    }
    const isNumber = value instanceof expressionUtils.NumericLiteral;
    const isInstant = value instanceof expressionUtils.DateTimeLiteral || value instanceof expressionUtils.DateLiteral;
    const zone = base.context.get(KEYS.defaultTimeZone)!;
    const number = isNumber ? value.typedValue : isInstant ? expressionUtils.toUTCDate(value.typedValue, zone).getTime() : Number.NaN;
    const kind = isNumber ? 'number' : value.dataType;
    return { kind: Number.isNaN(number) ? undefined : kind, value: number };
  }

  return {
    serial: nextNumber(),
    functions,
    custom,
    user,
    notes: [...actors.notes].sort(),
    options: {
      implicitZone: configuredZone && 60 * configuredZone.zoneHours + configuredZone.zoneMinutes,
      derivesFrom: context.get(KEYS.superTypeProvider) ? (datatype, type): boolean =>
        expressionUtils.isSubTypeOf(datatype, type as KnownLiteralTypes, superTypes()) : undefined,
      isLenient: Boolean(context.get(KEYS.nonLexicalComparison)) || Boolean(context.get(KEYS.fullTermComparison)),
    },
    async evaluator(expression) {
      const algExpr = toExpression(expression);
      const evaluator = await mediators.mediatorExpressionEvaluatorFactory.mediate({ algExpr, context: base.context });
      return entries => evaluator.evaluateAsEvaluatorExpression(engine.bindings(entries));
    },
    async aggregator(aggregate) {
      const expr = toExpression<Algebra.AggregateExpression>(aggregate);
      const aggregator = await mediators.mediatorBindingsAggregatorFactory.mediate({ expr, context: base.context });
      return {
        add: entries => aggregator.putBindings(engine.bindings(entries)),
        result: () => aggregator.result().then(term => term && reskolemize(term)),
      };
    },
    toValue: term => transformer().transformRDFTermUnsafe(term),
    toTerm: value => reskolemize((value as TermExpression).toRDF(dataFactory)),
    isNumeric: term => term.termType === 'Literal' &&
      expressionUtils.isSubTypeOf(term.datatype.value, expressionUtils.TypeAlias.SPARQL_NUMERIC, superTypes()),
    compare: (a, b) => comparator.orderTypes(a, b),
    sortKey,
    isExpressionError: error => expressionUtils.isExpressionError(error as Error),
    isUnboundError: error => error instanceof expressionUtils.UnboundVariableError,
  };
}
