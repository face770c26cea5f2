import type { Aggregate, Expression } from '@comunica-lateral/algebra-lateral/internal';
import type * as RDF from '@rdfjs/types';
import type { Value } from '../expressions/calculator';
import type { ProbeMemory } from '../remote/endpoint';
import type { Readable } from '../rows/streams';
import type { Settings } from '../settings';

// The seam between the evaluator and Comunica. These are the shapes that versions 4 and 5 have in common,
// so this package depends on neither.

export interface ContextKey {
  name: string;
}

export interface Context {
  get: <T>(key: ContextKey) => T | undefined;
  set: (key: ContextKey, value: unknown) => Context;
  delete: (key: ContextKey) => Context;
  keys: () => ContextKey[];
  merge: (other: Context) => Context;
}

export interface Mediator<Action, Result> {
  mediate: (action: Action & { context: Context }) => Promise<Result>;
}

export interface QuerySource {
  referenceValue: unknown;
  queryBindings: (pattern: unknown, context: Context) => Readable<RDF.Bindings>;
}

export interface SourceWrapper {
  source: QuerySource;
  context?: Context;
}

export interface ExpressionEvaluator {
  context: Context;
  evaluateAsEvaluatorExpression: (bindings: RDF.Bindings) => Promise<Value>;
}

export interface HostFunction {
  checkArity: (args: unknown[]) => boolean;
  applyOnTerms?: (args: Value[], evaluator: ExpressionEvaluator) => Value;
}

export interface Comparator {
  orderTypes: (a: RDF.Term | undefined, b: RDF.Term | undefined) => number;
}

export interface Mediators {
  mediatorExpressionEvaluatorFactory: Mediator<{ algExpr: unknown }, ExpressionEvaluator>;
  mediatorFunctionFactory: Mediator<{ functionName: string }, HostFunction>;
  mediatorTermComparatorFactory: Mediator<object, Comparator>;
  mediatorBindingsAggregatorFactory: Mediator<{ expr: unknown }, {
    putBindings: (bindings: RDF.Bindings) => Promise<void>;
    result: () => Promise<RDF.Term | undefined>;
  }>;
  mediatorQuerySourceIdentify: Mediator<{ querySourceUnidentified: { value: string } }, { querySource: SourceWrapper }>;
  mediatorHttp: Mediator<{ input: string; init: RequestInit }, Response>;
}

/** What the evaluator uses of `@comunica/utils-expression-evaluator`. */
export interface ExpressionLibrary {
  TermTransformer: new (superTypes: unknown) => { transformRDFTermUnsafe: (term: RDF.Term) => Value };
  NumericLiteral: abstract new () => Value;
  DateTimeLiteral: abstract new () => Value;
  DateLiteral: abstract new () => Value;
  UnboundVariableError: abstract new () => Error;
  bool: (value: boolean) => Value;
  isExpressionError: (error: unknown) => boolean;
  isSubTypeOf: (type: string, parent: string, superTypes: unknown) => boolean;
  toUTCDate: (value: unknown, zone: unknown) => Date;
}

/** What an engine keeps between queries. */
export class EngineMemory {
  public readonly probes: ProbeMemory = new Map();
  // Building these takes as long as a small query does, and they hold no state of one.
  public readonly functions = new Map<string, HostFunction>();
  public readonly comparators = new Map<number, Comparator>();
}

/** What an actor hands over to have its engine evaluate LATERAL. */
export interface Engine {
  name: string;
  mediators: Mediators;
  library: ExpressionLibrary;
  skolemizeTerm: (dataFactory: RDF.DataFactory, term: RDF.Term, source: string) => RDF.Term;
  /** Puts an expression without EXISTS in the engine's own algebra. */
  toExpression: (expression: Expression | Aggregate) => unknown;
  bindings: (entries: [RDF.Variable, RDF.Term][]) => RDF.Bindings;
  warn: (message: string) => void;
  defaults: Partial<Settings>;
  memory: EngineMemory;
}

function keysOf<Name extends string>(owner: string, names: Name[]): Record<Name, ContextKey> {
  return Object.fromEntries(names.map(name => [name, { name: `@comunica/${owner}:${name}` }])) as Record<Name, ContextKey>;
}

/** Comunica finds a context entry by the name of its key. */
export const KEYS = {
  ...keysOf('actor-init-query', [
    'baseIRI', 'dataFactory', 'functionArgumentsCache', 'physicalQueryPlanLogger', 'physicalQueryPlanNode', 'query',
    'querySourcesUnidentified', 'queryTimestamp', 'serviceAllowFileTargets', 'serviceAllowVariableTargets',
  ]),
  ...keysOf('bus-dereference', ['blockFileAccess']),
  ...keysOf('bus-http', ['fetch', 'http-retry-delay-limit', 'http-retry-status-codes']),
  ...keysOf('bus-query-operation', ['querySources', 'unionDefaultGraph']),
  ...keysOf('bus-query-source-identify', ['traverse']),
  ...keysOf('utils-expression-evaluator', ['defaultTimeZone', 'extensionFunctionCreator', 'superTypeProvider']),
};

/** Comunica 4 does not know the SERVICE options, and leaves them under their short names. */
export function isAllowed(context: Context, option: 'serviceAllowFileTargets' | 'serviceAllowVariableTargets'): boolean {
  return Boolean(context.get(KEYS[option]) ?? context.get({ name: option }));
}
