// Builds the queries that are sent to an endpoint. Each has marker rows, whose absence shows that the server cut the results short.
import {
  type Aggregate, allVariables, build, flatten, type From, inScope, isAlwaysBound, mapChildren, type Operation,
} from '@comunica-lateral/algebra-lateral/internal';
import type * as RDF from '@rdfjs/types';

/** What the patterns in one request share. */
export interface RequestTemplate {
  from?: From;
  /** An operation that is joined once with the union of the patterns, such as a call of the label service. */
  joinedWith?: Operation;
}

/** A query over a union. In each result row, the variable `tag` has the number of the branch that the row is from. */
export interface TaggedQuery {
  query: Operation;
  tag: string;
}

/**
 * Builds `{ branch0 BIND(0 AS ?row) } UNION { branch1 BIND(1 AS ?row) } …`, around which `modify` puts the solution modifiers.
 * @param untagged The number of a branch that leaves the tag unbound.
 * @param around What `modify` adds, if that has variables of its own.
 */
function tagBranches(
  branches: Operation[],
  template: RequestTemplate,
  modify: (where: Operation, tag: string) => Operation,
  untagged?: number,
  around: Operation = build.UNIT,
): TaggedQuery {
  const { from, joinedWith = build.UNIT } = template;
  const tag = build.freshVariables(allVariables({ type: 'union', input: [...branches, joinedWith, around] }))('row');
  const input = branches.map((branch, n) => n === untagged ? branch : build.bind(branch, tag, build.integer(n)));
  const query = modify(build.join({ type: 'union', input }, joinedWith), tag.value);
  return { query: from ? { ...from, input: query } : query, tag: `?${tag.value}` };
}

function selectAll(input: Operation): Operation {
  return { type: 'project', variables: [...inScope(input)].map(name => build.DF.variable(name)), input };
}

/**
 * Asks for many patterns at once. The rows are sorted by pattern, and one marker row follows them all. If a server cuts the results short,
 * the marker is missing, and the patterns before the last one seen are still complete.
 */
export function batchRequest(patterns: Operation[], template: RequestTemplate): TaggedQuery {
  return tagBranches([...patterns, build.UNIT], template, (input, tag) =>
    selectAll({ type: 'orderby', input, expressions: [build.term(build.DF.variable(tag))] }));
}

/**
 * Asks for patterns, whose numbers start at 1, between two marker rows. Sorting would keep the server from streaming, so there is a marker
 * at each end, and `MarkerCheck` reads them. The rows of the first pattern need no tag, which in JSON takes as much room
 * as a column of data.
 * @param marker The pattern of the first marker row.
 */
export function streamRequest(patterns: Operation[], template: RequestTemplate, marker: Operation = build.UNIT): TaggedQuery {
  // The tag stays if a row could otherwise be empty, since a server may drop such a row.
  const hasColumn = patterns.length > 0 && [...inScope(patterns[0])].some(name => isAlwaysBound(patterns[0], name));
  return tagBranches([marker, ...patterns, build.UNIT], template, selectAll, hasColumn ? 1 : undefined);
}

/**
 * Asks for one page of a pattern's rows. They have tag 0, and a marker row with tag 1 follows the last of all. They are sorted by lexical
 * form, language and datatype, since ORDER BY on the terms leaves ties, as between 1 and 1.0. `isNested` puts the ORDER BY in a sub-select
 * below the OFFSET.
 */
export function pageRequest(
  pattern: Operation,
  template: RequestTemplate,
  page: { start: number; length: number; isNested: boolean },
): TaggedQuery {
  const keys = [...inScope(pattern)].map(name => build.term(build.DF.variable(name)))
    .flatMap(value => [...['str', 'lang', 'datatype'].map(name => build.operator(name, value)), value]);
  return tagBranches([pattern, build.UNIT], template, (input, tag) => {
    const sorted = selectAll({ type: 'orderby', input, expressions: [build.term(build.DF.variable(tag)), ...keys] });
    return { type: 'slice', input: page.isNested ? selectAll(sorted) : sorted, start: page.start, length: page.length };
  });
}

/**
 * Asks for the rows of `SELECT DISTINCT … ORDER BY … LIMIT` in the server's order. They have tag 0, and a marker row with tag 1 follows the
 * last of all, so it comes only if the LIMIT is not reached.
 */
export function orderedRequest(query: Operation, template: RequestTemplate): TaggedQuery {
  const order = flatten(query).find(each => each.type === 'orderby')!;
  return tagBranches([order.input, build.UNIT], template, (input, name) => {
    const tag = build.DF.variable(name);
    function withTag(modifier: Operation): Operation {
      if (modifier.type === 'orderby') {
        return { ...modifier, input, expressions: [build.term(tag), ...modifier.expressions] };
      }
      const node = mapChildren(modifier, withTag);
      return node.type === 'project' ? { ...node, variables: [...node.variables, tag] } : node;
    }
    return withTag(query);
  }, undefined, query);
}

/** `(COUNT(?counted) AS ?variable)`, or `COUNT(*)`. */
export function countAs(variable: RDF.Variable, counted?: RDF.Variable): Aggregate {
  const expression = counted ? build.term(counted) : build.WILDCARD;
  return { type: 'expression', subType: 'aggregate', aggregator: 'count', distinct: false, expression, variable };
}

/** A pattern with one row, whose `column` has the number of another pattern's solutions. The server stops counting at `limit`. */
export function cappedCount(pattern: Operation, limit: number): { query: Operation; column: string } {
  const names = allVariables(pattern);
  const variable = names.has('size') ? build.freshVariables(names)('size') : build.DF.variable('size');
  const limited: Operation = { type: 'slice', input: pattern, start: 0, length: limit };
  const group: Operation = { type: 'group', input: limited, variables: [], aggregates: [countAs(variable)] };
  return { query: { type: 'project', input: group, variables: [variable] }, column: `?${variable.value}` };
}

/** Wraps a query in `SERVICE <target>`. An endpoint need not keep the order of a SERVICE's rows, so the ORDER BY is repeated outside. */
export function relayedRequest(query: Operation, target: string): Operation {
  const input: Operation = { type: 'service', name: build.DF.namedNode(target), silent: false, input: query };
  let modifier = query;
  while (modifier.type === 'slice' || modifier.type === 'project') {
    modifier = modifier.input;
  }
  return selectAll(modifier.type === 'orderby' ? { ...modifier, input } : input);
}
