import { allVariables, build, type From, inScope, type Operation } from '@comunica-lateral/algebra-lateral/internal';

/** A query in which `tag` says what each result row belongs to. */
export interface Tagged {
  query: Operation;
  tag: string;
}

export function withDataset(query: Operation, from: From | undefined): Operation {
  return from ? { ...from, input: query } : query;
}

function tagBranches(branches: Operation[], ordered: boolean, from: From | undefined): Tagged {
  const tag = build.freshVariables(allVariables({ type: 'union', input: branches }))('row');
  const union: Operation = { type: 'union', input: branches.map((branch, n) => build.bind(branch, tag, build.integer(n))) };
  const query: Operation = {
    type: 'project',
    variables: [...inScope(union)].map(name => build.DF.variable(name)),
    input: ordered ? { type: 'orderby', input: union, expressions: [build.term(tag)] } : union,
  };
  return { query: withDataset(query, from), tag: `?${tag.value}` };
}

/**
 * Asks for many patterns at once. Rows come in the order of their patterns, and one last row follows them all.
 * So if a server cuts the results short, that row is missing, and all patterns before the last one seen are whole.
 */
export function batchRequest(patterns: Operation[], from: From | undefined): Tagged {
  return tagBranches([...patterns, build.UNIT], true, from);
}

/**
 * Asks for one pattern, whose rows have tag 1, between two marker rows. Sorting would keep the server from
 * streaming, so there is a marker at each end: a cut loses one, whichever way the server walks a UNION.
 */
export function streamRequest(pattern: Operation, from: From | undefined): Tagged {
  return tagBranches([build.UNIT, pattern, build.UNIT], false, from);
}

const [left, right] = ['left', 'right'].map(name => build.DF.variable(name));

/** Touches no data. Only a server that injects the left row binds `?right`. */
export const PROBE: Operation = {
  type: 'project',
  variables: [right],
  input: build.createLateral(build.values(left, [build.integer(1)]), build.bind(build.UNIT, right, left)),
};
