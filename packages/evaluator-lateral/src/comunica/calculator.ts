import { build, mapTerm } from '@comunica-lateral/algebra-lateral/internal';
import type * as RDF from '@rdfjs/types';
import { splitLabel } from '../data/blank-nodes';
import type { Calculator, SortKey, TermFunction, Value } from '../expressions/calculator';
import { plainInteger } from '../expressions/integers';
import { type Comparator, type Context, type Engine, KEYS } from './engine';

interface Parsed extends Value {
  dataType?: string;
  typedValue?: unknown;
  toRDF: (dataFactory: RDF.DataFactory) => RDF.Term;
}

const ARGUMENT = build.DF.variable('argument');
const STRING = `${build.XSD}string`;

function isAny(value: Value, types: (abstract new () => Value)[]): boolean {
  return types.some(type => value instanceof type);
}

/** Unless the user sets a time zone or a type hierarchy, order only depends on the machine's time zone. */
async function findComparator({ mediators, memory }: Engine, context: Context): Promise<Comparator> {
  if (context.get(KEYS.defaultTimeZone) ?? context.get(KEYS.superTypeProvider)) {
    return mediators.mediatorTermComparatorFactory.mediate({ context });
  }
  const zone = context.get<Date>(KEYS.queryTimestamp)!.getTimezoneOffset();
  if (!memory.comparators.has(zone)) {
    // It outlives the query, so it must not hold on to the query's sources.
    const needed = [KEYS.dataFactory, KEYS.functionArgumentsCache, KEYS.queryTimestamp].map(({ name }) => name);
    const bare = context.keys().reduce((rest, key) => needed.includes(key.name) ? rest : rest.delete(key), context);
    memory.comparators.set(zone, await mediators.mediatorTermComparatorFactory.mediate({ context: bare }));
  }
  return memory.comparators.get(zone)!;
}

/** `prepared` allows sort keys that are parsed once. */
export async function createCalculator(engine: Engine, context: Context, prepared: boolean): Promise<Calculator> {
  const { mediators, library } = engine;
  const dataFactory = context.get<RDF.DataFactory>(KEYS.dataFactory)!;
  // Any evaluator will do: functions only read its context, which the factory has completed.
  const base = await mediators.mediatorExpressionEvaluatorFactory.mediate({ algExpr: engine.toExpression(build.term(ARGUMENT)), context });
  const comparator = await findComparator(engine, context);
  const superTypes = base.context.get(KEYS.superTypeProvider);
  const zone = base.context.get(KEYS.defaultTimeZone);
  const instants = [library.DateTimeLiteral, library.DateLiteral];
  const transformer = new library.TermTransformer(superTypes);
  const findExtension = base.context.get<(name: RDF.NamedNode) => Promise<unknown>>(KEYS.extensionFunctionCreator)!;

  /** Updates find a blank node in its store by more than the label that an expression leaves of it. */
  const restore = (term: RDF.Term): RDF.Term => mapTerm(term, (leaf) => {
    const origin = leaf.termType === 'BlankNode' && !('singleBindingsScope' in leaf) ? splitLabel(leaf.value) : undefined;
    return origin ? engine.skolemizeTerm(dataFactory, dataFactory.blankNode(origin.label), origin.source) : leaf;
  });

  async function termFunction(functionName: string, arity: number): Promise<TermFunction | undefined> {
    const isNamed = functionName.includes(':');
    const found = engine.memory.functions.get(functionName) ??
      await mediators.mediatorFunctionFactory.mediate({ functionName, context: base.context });
    if (!isNamed) {
      engine.memory.functions.set(functionName, found);
    }
    return found.applyOnTerms && found.checkArity(Array.from({ length: arity })) ?
      (args): Value => found.applyOnTerms!(args, base) :
      undefined;
  }

  function sortKey(term: RDF.Literal): SortKey {
    const integer = plainInteger(term);
    if (integer !== undefined) {
      return { term, kind: 'number', value: integer };
    }
    const value = transformer.transformRDFTermUnsafe(term) as Parsed;
    const { dataType, typedValue } = value;
    if (dataType === STRING) {
      return { term, kind: STRING, value: term.value };
    }
    const isNumber = value instanceof library.NumericLiteral;
    const isInstant = isAny(value, instants);
    const number = isNumber ? typedValue as number : isInstant ? library.toUTCDate(typedValue, zone).getTime() : Number.NaN;
    return { term, kind: Number.isNaN(number) ? undefined : isNumber ? 'number' : dataType, value: number };
  }

  return {
    async evaluator(expression) {
      const algExpr = engine.toExpression(expression);
      const evaluator = await mediators.mediatorExpressionEvaluatorFactory.mediate({ algExpr, context: base.context });
      return entries => evaluator.evaluateAsEvaluatorExpression(engine.bindings(entries));
    },
    termFunction,
    async aggregator(aggregate) {
      const expr = engine.toExpression({ ...aggregate, distinct: false, expression: build.term(ARGUMENT) });
      const aggregator = await mediators.mediatorBindingsAggregatorFactory.mediate({ expr, context: base.context });
      return {
        add: term => aggregator.putBindings(engine.bindings([[ARGUMENT, term]])),
        result: () => aggregator.result().then(term => term && restore(term)),
      };
    },
    isExtension: async name => Boolean(await findExtension(name)),
    toValue: term => transformer.transformRDFTermUnsafe(term),
    toTerm: value => restore((value as Parsed).toRDF(dataFactory)),
    fromBoolean: library.bool,
    isNumeric: term => term.termType === 'Literal' && library.isSubTypeOf(term.datatype.value, 'SPARQL_NUMERIC', superTypes),
    compare: (a, b) => comparator.orderTypes(a, b),
    sortKey: prepared ? sortKey : (term): SortKey => ({ term, kind: undefined, value: 0 }),
    isExpressionError: library.isExpressionError,
    isUnboundError: error => error instanceof library.UnboundVariableError,
  };
}
