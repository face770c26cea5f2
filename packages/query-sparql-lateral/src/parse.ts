// The ready engine's parser by itself.
import { parse as parseForPlugin, type ParseOptions } from '@comunica-lateral/actor-query-parse-lateral';

/** Parses a query or an update to the algebra that this engine would make of it. Throws a `SyntaxError` for a bad text. */
export function parse(query: string, options: ParseOptions = {}): ReturnType<typeof parseForPlugin> {
  return parseForPlugin(query, { ...options, lateralAllQueries: options.lateralAllQueries ?? true });
}
