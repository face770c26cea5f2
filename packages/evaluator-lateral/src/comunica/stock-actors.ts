// Tells the actors that Comunica ships, whose behaviour the fast paths stand in for, from all others.
import type { IReply } from '@comunica/core';

/** What the evaluator needs of an actor on any bus. */
export type AnyActor = Pick<IReply['actor'], 'name'>;

/** What the evaluator needs of any bus that takes this kind of action. */
export interface AnyBus<Action> {
  publish: (action: Action) => { actor: AnyActor; reply: Promise<{ isPassed: () => boolean }> }[];
}

/**
 * The classes of the actors that Comunica 4.5 and 5.1 to 5.4 ship for the buses that the evaluator looks at. A class that is not here
 * keeps its say, at the cost of a fast path. Add one only after reading that it changes no answer that a fast path gives.
 */
const CLASSES: Record<string, string> = {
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
    FilterPushdown GroupFileSources GroupSources JoinBgp JoinConnected Lateral LeftjoinExpressionPushdown PruneEmptySourceOperations
    QuerySourceIdentify QuerySourceSkolemize RewriteAdd RewriteCopy RewriteMove SortLimitPushdown`,
  QueryOperation: `Ask BgpJoin Clear Construct Create DistinctIdentity Drop Extend Filter FromQuad Group Join Lateral LeftJoin
    Load Minus Nodes Nop OrderBy PathAlt PathInv PathLink PathNps PathOneOrMore PathSeq PathZeroOrMore PathZeroOrOne Project
    ReducedHash Service Slice Source Union UpdateCompositeUpdate UpdateDeleteInsert Values`,
  RdfJoin: `Hash MultiBind MultiBindSource MultiEmpty MultiSmallest MultiSmallestFilterBindings NestedLoop None Single SymmetricHash
    MinusHash OptionalBind OptionalHash OptionalNestedLoop`,
  TermComparatorFactory: 'ExpressionEvaluator',
};

const STOCK = new Set(Object.entries(CLASSES).flatMap(([bus, names]) => names.split(/\s+/u).map(name => `Actor${bus}${name}`)));

/**
 * A user may put a class of their own under a stock actor's IRI, so it is the class that tells.
 * A bundler may add to a class's name. Where a minifier has left none, the IRI has to do.
 */
export function isStock(actor: AnyActor, bus: object): boolean {
  const name = actor.constructor.name.replace(/^_/u, '');
  return bus.constructor.name.includes('Bus') ?
    STOCK.has(name) || STOCK.has(name.replace(/\d$/u, '')) :
    actor.name.startsWith('urn:comunica:default:');
}

/** Names an actor that is not a stock one, for `--explain`. One with Comunica's own kind of IRI may come from a newer Comunica. */
export function describeActor({ name, constructor }: AnyActor): string {
  return `the actor ${name}${name.startsWith('urn:comunica:default:') ? `, of the unknown class ${constructor.name},` : ''}`;
}

interface Asked {
  actor: AnyActor;
  passes: Promise<boolean>;
}

/** The actors that a bus asks about an action, each with whether it would take it. */
export function actorsOn<Action>(bus: AnyBus<Action>, action: Action): Asked[] {
  return bus.publish(action).map(({ actor, reply }) => ({ actor, passes: reply.then(result => result.isPassed(), () => false) }));
}

export function customActorsOn<Action>(bus: AnyBus<Action>, action: Action): Asked[] {
  return actorsOn(bus, action).filter(({ actor }) => !isStock(actor, bus));
}
