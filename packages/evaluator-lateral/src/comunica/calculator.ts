import { build, mapTerm } from '@comunica-lateral/algebra-lateral/internal';
import type * as RDF from '@rdfjs/types';
import { splitLabel } from '../data/blank-nodes';
import type { Calculator, Primitive, TermFunction, Value } from '../expressions/calculator';
import { type Context, type Engine, KEYS } from './engine';

interface Parsed extends Value {
  dataType?: string;
  typedValue?: unknown;
  toRDF: (dataFactory: RDF.DataFactory) => RDF.Term;
}

const ARGUMENT = build.DF.variable('argument');
const STRING = `${build.XSD}string`;

/** `prepared` allows sort keys that are parsed once. */
export async function createCalculator(engine: Engine, context: Context, prepared: boolean): Promise<Calculator> {
  const { mediators, library } = engine;
  const dataFactory = context.get<RDF.DataFactory>(KEYS.dataFactory)!;
  // Any evaluator will do: functions only read its context, which the factory has completed.
  const base = await mediators.mediatorExpressionEvaluatorFactory.mediate({ algExpr: engine.toExpression(build.term(ARGUMENT)), context });
  const comparator = await mediators.mediatorTermComparatorFactory.mediate({ context });
  const superTypes = base.context.get(KEYS.superTypeProvider);
  const zone = base.context.get(KEYS.defaultTimeZone);
  const transformer = new library.TermTransformer(superTypes);
  const functions = new Map<string, Promise<TermFunction | undefined>>();

  /** Updates find a blank node in its store by more than the label that an expression leaves of it. */
  const restore = (term: RDF.Term): RDF.Term => mapTerm(term, (leaf) => {
    const origin = leaf.termType === 'BlankNode' && !('singleBindingsScope' in leaf) ? splitLabel(leaf.value) : undefined;
    return origin ? engine.skolemizeTerm(dataFactory, dataFactory.blankNode(origin.label), origin.source) : leaf;
  });

  async function findFunction(functionName: string): Promise<TermFunction | undefined> {
    const found = await mediators.mediatorFunctionFactory.mediate({ functionName, context: base.context });
    return found.applyOnTerms && ((args): Value => found.applyOnTerms!(args, base));
  }

  function primitive(literal: RDF.Literal): Primitive | undefined {
    const value = transformer.transformRDFTermUnsafe(literal) as Parsed;
    const { dataType, typedValue } = value;
    if (dataType === STRING) {
      return { kind: STRING, value: literal.value };
    }
    const isNumber = value instanceof library.NumericLiteral;
    const isInstant = [library.DateTimeLiteral, library.DateLiteral].some(type => value instanceof type);
    const number = isNumber ? typedValue as number : isInstant ? library.toUTCDate(typedValue, zone).getTime() : Number.NaN;
    return Number.isNaN(number) ? undefined : { kind: isNumber ? 'number' : dataType!, value: number };
  }

  return {
    async evaluator(expression) {
      const evaluator = await mediators.mediatorExpressionEvaluatorFactory.mediate({ algExpr: engine.toExpression(expression), context });
      return entries => evaluator.evaluateAsEvaluatorExpression(engine.bindings(entries));
    },
    termFunction: name => functions.get(name) ?? functions.set(name, findFunction(name)).get(name)!,
    async aggregator(aggregate) {
      const expr = engine.toExpression({ ...aggregate, distinct: false, expression: build.term(ARGUMENT) });
      const aggregator = await mediators.mediatorBindingsAggregatorFactory.mediate({ expr, context });
      return {
        add: term => aggregator.putBindings(engine.bindings([[ARGUMENT, term]])),
        result: () => aggregator.result().then(term => term && restore(term)),
      };
    },
    isExtension: async name => Boolean(await base.context.get<(name: RDF.NamedNode) => Promise<unknown>>(KEYS.extensionFunctionCreator)!(name)),
    toValue: term => transformer.transformRDFTermUnsafe(term),
    toTerm: value => restore((value as Parsed).toRDF(dataFactory)),
    fromBoolean: library.bool,
    isNumeric: term => term.termType === 'Literal' && library.isSubTypeOf(term.datatype.value, 'SPARQL_NUMERIC', superTypes),
    compare: (a, b) => comparator.orderTypes(a, b),
    primitive: prepared ? primitive : (): undefined => undefined,
    isExpressionError: library.isExpressionError,
    isUnboundError: error => error instanceof library.UnboundVariableError,
  };
}
