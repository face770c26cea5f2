import { allVariables, build, type From, inScope, type Operation } from '@comunica-lateral/algebra-lateral/internal';

/** What the patterns in one request share. */
export interface RequestTemplate {
  from?: From;
  /** It is joined once with all of them. */
  tail?: Operation;
}

/** A query in which `tag` says what each result row belongs to. */
export interface TaggedQuery {
  query: Operation;
  tag: string;
}

function tagBranches(branches: Operation[], kind: RequestTemplate, modify: (where: Operation, tag: string) => Operation): TaggedQuery {
  const { from, tail = build.UNIT } = kind;
  const tag = build.freshVariables(allVariables({ type: 'union', input: [...branches, tail] }))('row');
  const union: Operation = { type: 'union', input: branches.map((branch, n) => build.bind(branch, tag, build.integer(n))) };
  const query = modify(build.join(union, tail), tag.value);
  return { query: from ? { ...from, input: query } : query, tag: `?${tag.value}` };
}

function selectAll(input: Operation): Operation {
  return { type: 'project', variables: [...inScope(input)].map(name => build.DF.variable(name)), input };
}

/**
 * Asks for many patterns at once. Rows come in the order of their patterns, and one last row follows them all.
 * So if a server cuts the results short, that row is missing, and all patterns before the last one seen are whole.
 */
export function batchRequest(patterns: Operation[], kind: RequestTemplate): TaggedQuery {
  return tagBranches([...patterns, build.UNIT], kind, (input, tag) =>
    selectAll({ type: 'orderby', input, expressions: [build.term(build.DF.variable(tag))] }));
}

/**
 * Asks for patterns, whose tags start at 1, between two marker rows. Sorting would keep the server from
 * streaming, so there is a marker at each end: a cut loses one, whichever way the server walks a UNION.
 */
export function streamRequest(patterns: Operation[], kind: RequestTemplate): TaggedQuery {
  return tagBranches([build.UNIT, ...patterns, build.UNIT], kind, selectAll);
}

/**
 * Asks for a stretch of a pattern's rows, which have tag 0 and are followed by one with tag 1. They are sorted by their
 * spelling, since ORDER BY alone leaves ties, as between 1 and 1.0. `isNested` keeps the sort apart from the OFFSET.
 */
export function pageRequest(pattern: Operation, kind: RequestTemplate, page: { start: number; length: number; isNested: boolean }): TaggedQuery {
  const keys = [...inScope(pattern)].map(name => build.term(build.DF.variable(name)))
    .flatMap(value => [...['str', 'lang', 'datatype'].map(name => build.operator(name, value)), value]);
  return tagBranches([pattern, build.UNIT], kind, (input, tag) => {
    const sorted = selectAll({ type: 'orderby', input, expressions: [build.term(build.DF.variable(tag)), ...keys] });
    return { type: 'slice', input: page.isNested ? selectAll(sorted) : sorted, start: page.start, length: page.length };
  });
}

/** Has an endpoint pass a request on to `target`. It need not keep the order of a SERVICE's rows, so they are sorted again. */
export function relayedRequest(query: Operation, target: string): Operation {
  const input: Operation = { type: 'service', name: build.DF.namedNode(target), silent: false, input: query };
  let modifier = query;
  while (modifier.type === 'slice' || modifier.type === 'project') {
    modifier = modifier.input;
  }
  return selectAll(modifier.type === 'orderby' ? { ...modifier, input } : input);
}

const [left, right] = ['left', 'right'].map(name => build.DF.variable(name));

/** Touches no data. Only a server that injects the left row binds `?right`. */
export const LATERAL_PROBE: Operation = {
  type: 'project',
  variables: [right],
  input: build.createLateral(build.values(left, [build.integer(1)]), build.bind(build.UNIT, right, left)),
};
