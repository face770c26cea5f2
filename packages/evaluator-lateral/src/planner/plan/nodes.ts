// The node types of a plan. A plan is a tree of plain objects, and each node stands for an operator:
// a function from an injected row to the rows that extend it.
import type { Aggregate, Expression, Operation, Path, Pattern, TableCall, Values } from '@comunica-lateral/algebra-lateral/internal';
import type * as RDF from '@rdfjs/types';

/** What is known, when a pattern is planned, about the rows that will be injected into it. */
export interface InjectedScope {
  /** The variables that an injected row may bind, among those that the pattern can see. */
  maybeBound: ReadonlySet<string>;
  /** Those of `maybeBound` that every injected row binds. */
  alwaysBound: ReadonlySet<string>;
  /** The pattern may be evaluated more than once, as a right side is. */
  repeated: boolean;
  /** The pattern stands in a GRAPH clause, so each row carries the active graph. */
  inGraph: boolean;
  /** The pattern is a part of an operand that is injected with the rows of a join. Set by `translateBindJoin`. */
  isLookedUp?: boolean;
  /** The pattern is such an operand, or a part of one, and is not in memory. On a copy it may become a `bind-or-hash-join`. */
  mayHashOnCopy?: boolean;
}

/** An expression whose EXISTS patterns have plans of their own. Comunica would evaluate them by substitution, which is not injection. */
export interface ExpressionPlan {
  /** The expression, with a variable in place of each EXISTS. */
  expression: Expression;
  /** For each such variable, the plan of its pattern. `not` is true for NOT EXISTS. */
  exists: { variable: string; not: boolean; plan: Plan }[];
}

/** The parts of an injected row that a pattern depends on, beside the active graph. Rows that agree in them can share an evaluation. */
export interface CorrelationKey {
  /** The correlated variables. */
  variables: string[];
  /** The pattern has a MINUS, so it also matters whether the row binds any variable at all: both sides would then share that one. */
  hasMinus: boolean;
}

/** Which sources answer a leaf. */
export interface Route {
  /** Positions in the dataset's list of sources. */
  sources: number[];
  /** Why the leaf is answered in this way, in the words that `--explain` prints. */
  reason: string;
}

export type Flags = Record<string, boolean | undefined>;

/** A condition, read as `indexed operator probe` for any one of `probes`. `?x IN (?a, ?b)` has the operator `=` and two probes. */
export interface Comparison {
  /** The condition as it was written. */
  condition: Expression;
  /** The side that is indexed. */
  indexed: Expression;
  operator: '=' | 'sameterm' | '<' | '<=' | '>' | '>=';
  /** The values that are looked up in the index. */
  probes: Expression[];
  /** The condition is like `?a < ?b || ?a = ?b`. It is read as `<=`, but also holds for equal terms that have no order, such as IRIs. */
  includesEquality?: boolean;
}

/**
 * A condition, read as `indexed operator limit`. The limit is the sum of the `probes`, each with its sign. The first probe is the other
 * side of the condition, and the rest are terms that were moved across it: `?t - ?s < ?d` is read as `?s > -?d + ?t`.
 */
export interface Inequality extends Comparison {
  signs: number[];
  /**
   * A factor or divisor of the indexed side that was moved across too. It applies to the first `probeCount` probes. `operator` is for
   * a positive factor, and a negative one turns it around.
   */
  factor?: { expression: Expression; isDivisor: boolean; probeCount: number };
  /** A minus sign of the indexed side was moved across too. */
  isNegative?: boolean;
}

/** A sort key that does arithmetic on values of both a solution and the injected row, such as `ABS(?price - ?target)`. */
export interface Distance {
  /** The parts that read only the solution. */
  columns: Expression[];
  /** The parts that read only the injected row, or nothing. */
  fixed: Expression[];
  /** Set if the key is just the sum or difference of one column and one fixed part: 1 if it rises with the column, and -1 if it falls. */
  slope?: number;
}

/** One key of an ORDER BY. */
export interface SortKey {
  expressionPlan: ExpressionPlan;
  descending: boolean;
}

/** Only the first `top` rows in the order of `keys` are wanted. */
export interface TopK {
  keys: SortKey[];
  top: number;
  /** Set if the first key depends on the injected row. The others never do. */
  distance?: Distance;
}

/** A GROUP BY with its aggregates. */
export interface Grouping {
  /** The variables to group by. Without any, all rows form one group. */
  keys: string[];
  /** Each aggregate with the plan of its first argument, and the variables that hold any others. `COUNT(*)` has no argument. */
  columns: { aggregate: Aggregate; expressionPlan?: ExpressionPlan; otherArguments?: string[] }[];
  /** The variables that `COUNT(DISTINCT *)` compares. */
  wildcardVariables: string[];
}

/** The members of each type of node. */
interface Nodes {
  // Leaves

  /** A triple pattern, whose quads are looked up in each source of its route. */
  'pattern': {
    pattern: Pattern;
    route: Route;
    /** The access methods of those sources, as `--explain` prints them: `memory`, or `memory and endpoint`. */
    access: string;
  };
  /** A property path, which is followed here by such lookups. */
  'path': { path: Path; route: Route; access: string };
  /** The rows of a table function for the injected row. */
  'table-function': {
    call: TableCall;
    /** How a list is read. It is `memory` for any other function. */
    access: string;
    /** An input that no injected row can bind, by its name in the query text. */
    neverBound?: string;
  };
  /** The rows of a VALUES table that are compatible with the injected row. */
  'values': { values: Values };
  /** An operation that its sources answer whole, with the injected row written into it. The `Pushdown` of that `name` has its operator. */
  'pushdown': {
    name: string;
    operation: Operation;
    route: Route;
    /** What the pushdown has noted for its operator. */
    flags: Flags;
    /** The variables of the injected row that the operation uses. */
    correlated: string[];
    /** Rows with equal keys share an answer. It is `undefined` if the operation is volatile, so that no two rows may. */
    key?: CorrelationKey;
    scope: InjectedScope;
  };
  /** Gives the rows of `input`, which asks the sources, until it is cheaper to evaluate `operation` on a copy of the quads it needs. */
  'copy': {
    input: Plan;
    /** What `input` evaluates, normalized. It is planned again for each copy. */
    operation: Operation;
    scope: InjectedScope;
    /** The positions of the sources that it reads. */
    sources: number[];
    /** There is one source, and it can join patterns, so that only the quads that take part in a match need to be copied. */
    isJoinedAtSource: boolean;
    correlated: string[];
    /** The correlated variables that triple patterns use. A copy may be for only some of their values. */
    key: string[];
    /** A LIMIT may end the query at any left row. */
    hasOuterLimit: boolean;
    /** A source computes a result of `input`, such as a sum, which it may round or spell otherwise than a copy would. */
    computesAtSource: boolean;
    /** If `input` is a `cache` node, its other members. */
    cache?: { key: CorrelationKey; output: string[] };
  };
  /** A SERVICE that is called from here. Its `operation` is planned when a row first needs a target, as only then is the target known. */
  'service': { name: RDF.Term; silent: boolean; operation: Operation; scope: InjectedScope };

  // Joins

  /** Nested loops in a fixed order: each row of a step is injected into the next step. Without steps, it gives the injected row. */
  'nested-loop-join': { steps: Plan[] };
  /** Nested loops in memory with no fixed order: each row goes on with the operand that has the fewest matches for it. */
  'adaptive-join': {
    /** `variables` are those in scope in an operand, and `binds` are those of them that each of its rows binds. */
    operands: { plan: Plan; variables: string[]; binds: string[] }[];
    /** A filter is tested as soon as the variables that it `needs` are bound. */
    filters: { plan: Plan; needs: string[] }[];
    /** The operands' variables that the injected row may bind. */
    injected: string[];
  };
  /**
   * An operand that an adaptive join may take or skip. For `FILTER(?x = ?y)` it binds `?x` to each term that can equal `?y`,
   * so that a pattern with `?x` becomes a lookup. It is skipped where those terms cannot be listed.
   */
  'equality-lookup': {
    variable: string;
    /** The variable must equal one of these. */
    probes: Expression[];
    /** The variables that `probes` read. */
    reads: string[];
    /** True for `=`, by which several terms can equal one value. False for `sameTerm`. */
    byValue: boolean;
  };
  /** A hash join. Its `input` does not see the rows that it is joined with: it only gets the row that was injected into the pipeline. */
  'hash-join': {
    input: Plan;
    /** The variables that both sides may bind. The table is hashed on them. */
    hashVariables: string[];
    /** The variables in scope in `input`. */
    output: string[];
    /** The variables of each `SERVICE ?target` in `input`. These alone are taken from the joined row. */
    serviceTargets: string[];
    /** There is one table for each key. */
    key: CorrelationKey;
    /** A table may serve later invocations of the pipeline too. */
    shared: boolean;
    /** For MINUS: a solution matches a row only if some variable is bound in both, or the injected row binds any variable. */
    needsCommonVariable?: boolean;
  };
  /** Gives the rows of `input`, which is in memory. If its lookups waste work, they are answered from a hash table of `whole` instead. */
  'bind-or-hash-join': {
    input: Plan;
    /** The same operation as `input`, planned for a row that binds nothing. */
    whole: Plan;
    /** The variables of `output` that the injected row may bind. */
    hashVariables: string[];
    output: string[];
  };
  /**
   * The solutions of `input` that pass comparisons with the injected row, such as `?time < ?leftTime`. The solutions for one value
   * of `key` are a partition. If rows with the same key keep coming, their partition is read once and indexed.
   */
  'range-join': {
    input: Plan;
    /** The variables of the injected row that `input` itself uses. */
    key: string[];
    /** The variables in scope in `input`. */
    output: string[];
    /** The variables of `output` that every solution binds. */
    bound: string[];
    /** The variables that every injected row binds. */
    injected: string[];
    /** The comparisons that a hash table answers. */
    equalities: Comparison[];
    /** The inequalities, grouped by their `indexed` expression. A binary search answers the first group, and trees answer the others. */
    rangeKeys: Inequality[][];
    /** The other filters, which are tested on each solution that the index finds. */
    residual?: Plan;
    /** If set, the node may leave out all solutions but the first in this order. */
    topK?: TopK;
    /** If set, the node gives these groups in place of the solutions. */
    aggregation?: Grouping;
    /** With `aggregation`: an OPTIONAL is around the solutions, so if there are none, the injected row is grouped in their place. */
    isOptional?: boolean;
  };
  /** For each row of `left`, the rows of `right` with that row injected. */
  'lateral': {
    left: Plan;
    right: Plan;
    correlated: string[];
    /**
     * How often `right` runs, for `--explain`. `shared`: once for each distinct value of the correlated variables.
     * `volatile`: once for each left row, as it may call RAND, say. `general`: once for each left row, on the general path.
     */
    how: 'general' | 'volatile' | 'shared';
    /** Why the LATERAL is not sent to a source that supports it, for `--explain`. */
    whyNotSent?: string;
  };
  /** For each row of `left`, its matches in `right` that pass `condition`, or the row itself if there are none. */
  'optional': { left: Plan; right: Plan; condition?: Plan };
  /** The rows of `left` that have no match in `right`. */
  'minus': { left: Plan; right: Plan };
  /** The rows of each branch, for the same injected row. */
  'union': { branches: Plan[] };
  /** Evaluates `input` once for all rows with equal keys, and remembers the `output` variables of its results. */
  'cache': { input: Plan; key: CorrelationKey; output: string[] };

  // Expressions

  /** Gives the injected row if the condition is true for it. It has no input: it is a step of a join. */
  'filter': { condition: ExpressionPlan };
  /** Consecutive BINDs, in their order. */
  'bind': {
    input: Plan;
    assignments: { variable: string; expressionPlan: ExpressionPlan }[];
    /** No row is dropped, because none can bind an assigned variable already. A row that binds one to another term would be. */
    keepsAll: boolean;
  };

  // Scopes and modifiers

  /** Evaluates `input` in the graph `name`, or in each named graph if `name` is an unbound variable. */
  'graph': {
    name: RDF.Term;
    input: Plan;
    /** Narrows the graphs to try: only those in which this pattern matches, given these variables of the row, can have a solution. */
    probe?: { plan: Plan; variables: string[] };
  };
  /** A sub-select. Only the `admitted` variables of the injected row get in, and only the projected `variables` get out. */
  'project': {
    input: Plan;
    variables: string[];
    admitted: string[];
    /** The variables that `input` uses and that are not projected. */
    hidden: string[];
    /** No other part of the query could tell if all variables got in and out, so the node does nothing. Set by `skipProjections`. */
    skipsCopy?: boolean;
  };
  /** DISTINCT or REDUCED. Rows are compared by `variables`. */
  'distinct': { input: Plan; variables: string[] };
  /** OFFSET `start` and LIMIT `length`. */
  'slice': { input: Plan; start: number; length?: number };
  /** ORDER BY. With `top` it is a top-k: no more than that many rows will be read. */
  'order': { input: Plan; keys: SortKey[]; top?: number };
  /** GROUP BY, or aggregates over all rows. */
  'group': { input: Plan } & Grouping;
}

/** What the passes of `optimize/` may note on a node of any type. */
interface Annotations {
  /** The node may wait for a source, so several rows should be under way at once. Set by `markWaitingNodes`. */
  waits?: boolean;
  /** About how many of the node's rows will be read, if a LIMIT above says so. More may be. Set by `pushDownLimits`. */
  wanted?: number;
  /** The node streams the rows for which sources are asked, so its size tells how often they will be. Set by `markOuterScans`. */
  isOuterScan?: boolean;
}

/** A node of one type, such as `PlanOf<'hash-join'>`. */
export type PlanOf<Type extends keyof Nodes> = { type: Type } & Nodes[Type] & Annotations;
export type Plan = { [Type in keyof Nodes]: PlanOf<Type> }[keyof Nodes];
