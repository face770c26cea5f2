// Finds an unknown function before any data is loaded for the query that calls it.
import { build, expressionsOf, flatten, type Operation, targetsOf, unseal } from '@comunica-lateral/algebra-lateral/internal';

/** An IRI or a prefixed name before a parenthesis. A text without one calls no function by its IRI. */
const CALL = /(?:>|:[\p{L}\p{N}_.-]{0,200})\s{0,200}\(/u;

/** Whether some sources must be loaded, and none of them may be an endpoint, which could have any function. */
function areLocalDocuments(sources: unknown[]): boolean {
  const described = sources.map(source => typeof source === 'string' ? { value: source } : Object(source) as { type?: string; value?: unknown });
  return described.some(({ value }) => typeof value === 'string') &&
    described.every(({ type, value }) => type === 'serialized' || (type !== 'sparql' && (typeof value !== 'string' || !/^https?:/iu.test(value))));
}

/** Whether {@link callsOf} is worth a parse of the text. */
export function needsFunctionCheck(text: string, sources: unknown[]): boolean {
  return areLocalDocuments(sources) && CALL.test(text);
}

/**
 * A query that needs no source and calls nothing, but fails if the engine lacks a function of a request. It is `undefined` if there is
 * nothing to check, or if the server behind a SERVICE may have the function.
 */
export function callsOf(request: Operation): Operation | undefined {
  const unbound = build.term(build.DF.variable('unbound'));
  const calls = flatten(unseal(request)).flatMap(expressionsOf)
    .flatMap(call => call.subType === 'named' && !call.name.value.startsWith(build.XSD) ? { ...call, args: call.args.map(() => unbound) } : []);
  const noRows: Operation = { type: 'values', variables: [], bindings: [] };
  return calls.length > 0 && !targetsOf(request).some(({ clause }) => clause === 'SERVICE') ?
    { type: 'ask', input: build.filter(noRows, build.operator('coalesce', ...calls)) } :
    undefined;
}
