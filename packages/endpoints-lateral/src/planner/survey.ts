// Asks an endpoint for the counts that tell whether its own LATERAL, which is a plain loop, would repeat much of its work.
import { build, inScope, type Operation } from '@comunica-lateral/algebra-lateral/internal';
import type * as RDF from '@rdfjs/types';
import { countAs } from '../source/requests';

/** The first survey looks at this many left rows, and at this many matches for each. */
export const SAMPLE_SIZE = 100;
/** The second survey looks at this many left rows. */
export const MAX_LEFT_ROWS = 20_000;

type Fresh = (hint: string) => RDF.Variable;

/** A query with one row, and the variables in it that hold the counts. */
export interface Survey {
  query: Operation;
  counts: RDF.Variable[];
}

function firstRows(input: Operation, length: number): Operation {
  const variables = [...inScope(input)].map(name => build.DF.variable(name));
  return { type: 'slice', start: 0, length, input: input.type === 'project' ? input : { type: 'project', variables, input } };
}

/** `SELECT keys aggregates { input } GROUP BY keys` */
function grouped(input: Operation, names: string[], aggregates: ReturnType<typeof countAs>[]): Operation {
  const keys = names.map(name => build.DF.variable(name));
  const variables = [...keys, ...aggregates.map(({ variable }) => variable)];
  return { type: 'project', variables, input: { type: 'group', input, variables: keys, aggregates } };
}

function sumAs(variable: RDF.Variable, summed: RDF.Variable): ReturnType<typeof countAs> {
  return { ...countAs(variable, summed), aggregator: 'sum' };
}

/** Counts the first left rows, and those rows together with their matches in a pattern. It evaluates the left side once. */
export function partitionSurvey(left: Operation, pattern: Operation, fresh: Fresh): Survey {
  const [mark, rows, all] = ['mark', 'rows', 'all'].map(fresh);
  const right: Operation = { type: 'union', input: [build.bind(build.UNIT, mark, build.integer(1)), firstRows(pattern, SAMPLE_SIZE)] };
  const input = build.createLateral(firstRows(left, SAMPLE_SIZE), right);
  return { query: grouped(input, [], [countAs(rows, mark), countAs(all)]), counts: [rows, all] };
}

/** Counts the left rows, their distinct values of the `correlated` variables, and those of the `key`, which is a part of these. */
export function keySurvey(left: Operation, correlated: string[], key: string[], fresh: Fresh): Survey {
  const [perLookup, perKey, lookupsPerKey, rows, lookups, keys] = ['n', 'n', 'n', 'rows', 'lookups', 'keys'].map(fresh);
  const byLookup = grouped(firstRows(left, MAX_LEFT_ROWS), correlated, [countAs(perLookup)]);
  const byKey = grouped(byLookup, key, [sumAs(perKey, perLookup), countAs(lookupsPerKey)]);
  return { query: grouped(byKey, [], [sumAs(rows, perKey), sumAs(lookups, lookupsPerKey), countAs(keys)]), counts: [rows, lookups, keys] };
}
