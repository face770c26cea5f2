// Tells stock actors, which Comunica ships, from custom ones. A fast path may stand in for a stock actor, but never for a custom one.
import type { IReply } from '@comunica/core';
import { isComunicaClass, lineageOf } from './stock-class';

/** What the evaluator needs of an actor on any bus. */
export type AnyActor = Pick<IReply['actor'], 'name'>;

/** What the evaluator needs of any bus that takes this kind of action. */
export interface AnyBus<Action> {
  publish: (action: Action) => { actor: AnyActor; reply: Promise<{ isPassed: () => boolean }> }[];
}

/**
 * The actor classes that Comunica 4.5 and 5.1 to 5.4 ship for the buses that we look at. `Fetch` under
 * `Http` stands for `ActorHttpFetch`. A class that is not listed counts as custom: it is still called, at the cost of a fast path. Add a
 * class only after checking in its source that it changes no answer that a fast path gives.
 */
const STOCK_CLASSES_BY_BUS: Record<string, string> = {
  BindingsAggregatorFactory: 'Average Count GroupConcat Max Min Sample Sum WildcardCount',
  ExpressionEvaluatorFactory: 'Default',
  FunctionFactoryExpression: 'Bnode Bound Coalesce Concat Extensions If In LogicalAnd LogicalOr NotIn SameTerm',
  FunctionFactoryTerm: `Abs Addition Ceil Contains Datatype Day Division EncodeForUri Equality Floor GreaterThan GreaterThanEqual
    HasLang HasLangdir Hours Inequality Iri IsBlank IsIri IsLiteral IsNumeric IsTriple Lang Langdir Langmatches Lcase LesserThan
    LesserThanEqual Md5 Minutes Month Multiplication Not Now Object Predicate Rand Regex Replace Round Seconds Sha1 Sha256 Sha384
    Sha512 Str StrAfter StrBefore StrDt StrEnds StrLang StrLangdir StrLen StrStarts StrUuid SubStr Subject Subtraction Timezone
    Triple Tz Ucase UnaryMinus UnaryPlus Uuid XsdToBoolean XsdToDate XsdToDatetime XsdToDayTimeDuration XsdToDecimal XsdToDouble
    XsdToDuration XsdToFloat XsdToInteger XsdToString XsdToTime XsdToYearMonthDuration Year`,
  Http: 'Fetch LimitRate Memento Proxy Retry RetryBody Wayback',
  OptimizeQueryOperation: `AssignSourcesExhaustive BgpToJoin ConstructDistinct DescribeToConstructsSubject DistinctTermsPushdown
    FilterPushdown GroupFileSources GroupSources JoinBgp JoinConnected LeftjoinExpressionPushdown PruneEmptySourceOperations
    QuerySourceIdentify QuerySourceSkolemize RewriteAdd RewriteCopy RewriteMove SortLimitPushdown`,
  QueryOperation: `Ask BgpJoin Clear Construct Create DistinctIdentity Drop Extend Filter FromQuad Group Join
    LeftJoin Load Minus Nodes Nop OrderBy PathAlt PathInv PathLink PathNps PathOneOrMore PathSeq PathZeroOrMore
    PathZeroOrOne Project ReducedHash Service Slice Source Union UpdateCompositeUpdate UpdateDeleteInsert Values`,
  QueryResultSerialize: 'SparqlCsv SparqlJson SparqlTsv SparqlXml',
  QuerySourceIdentify: 'CompositeFile',
  RdfParse: 'Html JsonLd N3 RdfXml Shaclc XmlRdfa',
  RdfJoin: `Hash MultiBind MultiBindSource MultiEmpty MultiSmallest MultiSmallestFilterBindings NestedLoop None Single SymmetricHash
    MinusHash OptionalBind OptionalHash OptionalNestedLoop`,
  TermComparatorFactory: 'ExpressionEvaluator',
};

const STOCK_CLASSES = new Set(Object.entries(STOCK_CLASSES_BY_BUS)
  .flatMap(([bus, names]) => names.split(/\s+/u).map(name => `Actor${bus}${name}`)));

/** What {@link isStockActor} has found, as each query asks about dozens of actors. */
const verdicts = new WeakMap<AnyActor, boolean>();

/** Whether a class has one of some names. A bundler may add a leading `_` or a trailing digit to a name. */
function isNamed({ name }: { name: string }, isWanted: (name: string) => boolean): boolean {
  return [name, name.replace(/\d$/u, '')].some(each => isWanted(each.replace(/^_/u, '')));
}

/** Whether an actor's class declares itself one of this project's. A subclass only inherits that, and is custom. */
export function isPluginActor({ constructor }: AnyActor): boolean {
  return Object.hasOwn(constructor, 'isPluginActor');
}

function isComunicaActor(actor: AnyActor): boolean {
  const lineage = lineageOf(actor.constructor);
  const [[own, ...ancestors], root] = [lineage, lineage.at(-1)!];
  const isListed = (each: { name: string }): boolean => isNamed(each, name => STOCK_CLASSES.has(name));
  const isComunicas = isComunicaClass(own, root);
  if (isComunicas !== undefined || isNamed(root, name => name === 'Actor')) {
    return isComunicas !== false && isListed(own) && !ancestors.some(isListed);
  }
  return ancestors.length > 0 && actor.name.startsWith('urn:comunica:default:');
}

/**
 * Whether an actor is a stock one: it is this project's, or its class is listed above and is the very one that Comunica exports.
 * A config may put another class under a stock actor's IRI, so that IRI decides only in a minified bundle, where no class has its name.
 */
export function isStockActor(actor: AnyActor): boolean {
  return verdicts.get(actor) ?? verdicts.set(actor, isPluginActor(actor) || isComunicaActor(actor)).get(actor)!;
}

/** Whether an actor is Comunica's own rate limiter: by its class, or in a minified bundle by its IRI. */
export function isStockRateLimiter(actor: AnyActor): boolean {
  return isStockActor(actor) &&
    (isNamed(actor.constructor, name => name === 'ActorHttpLimitRate') || actor.name === 'urn:comunica:default:http/actors#limit-rate');
}

/** Names a custom actor for `--explain`. Under an IRI of Comunica's, the class is named too: it may come from a newer Comunica. */
export function describeActor({ name, constructor }: AnyActor): string {
  return `the actor ${name}${name.startsWith('urn:comunica:default:') ? `, of the unknown class ${constructor.name},` : ''}`;
}

interface TestedActor {
  actor: AnyActor;
  passes: Promise<boolean>;
}

/** The actors that a bus asks about an action, each with whether its test passes. No actor is run. */
export function actorsOn<Action>(bus: AnyBus<Action>, action: Action): TestedActor[] {
  return bus.publish(action).map(({ actor, reply }) => ({ actor, passes: reply.then(result => result.isPassed(), () => false) }));
}

export function customActorsOn<Action>(bus: AnyBus<Action>, action: Action): TestedActor[] {
  return actorsOn(bus, action).filter(({ actor }) => !isStockActor(actor));
}
