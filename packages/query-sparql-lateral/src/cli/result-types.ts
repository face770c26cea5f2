// The media types in which results can be written, and their short names for `-t`.
import type { QueryEngineBase } from '@comunica/actor-init-query';
import { KeysInitQuery } from '@comunica/context-entries';
import type { QueryType } from '@comunica/types';
import { ArrayIterator } from 'asynciterator';
import { DataFactory } from 'rdf-data-factory';
import type { Form } from '../rows';

const MEDIA_TYPES: Record<string, string> = {
  csv: 'text/csv',
  tsv: 'text/tab-separated-values',
  json: 'application/sparql-results+json',
  xml: 'application/sparql-results+xml',
  ttl: 'text/turtle',
  trig: 'application/trig',
  nt: 'application/n-triples',
  nq: 'application/n-quads',
  jsonld: 'application/ld+json',
  rdfxml: 'application/rdf+xml',
};
/** What `json` and `xml` mean for a graph. */
const GRAPH_NAMES = new Map([['json', 'jsonld'], ['xml', 'rdfxml']]);
/** The names for `-t` that are no formats of a file. */
const RESULTS_ONLY = /^(?:csv|tsv|spreadsheet|table|aligned|simple|tree|stats|text\/(?:csv|tab-.*)|application\/sparql-results.*)$/u;

/** The media types in which an engine can write a form of result. Comunica has no such list, so this tries each on an empty result. */
export async function typesFor(engine: QueryEngineBase, form: Form): Promise<string[]> {
  const context = { [KeysInitQuery.dataFactory.name]: new DataFactory() };
  const execute = async (): Promise<unknown> =>
    form === 'boolean' || form === 'void' ? false : new ArrayIterator([], { autoStart: false });
  // A stand-in with only the members that the serializers read, which is why it needs the cast.
  const empty = { resultType: form, execute, metadata: async () => ({ variables: [] }) } as QueryType;
  const types = Object.keys(await engine.getResultMediaTypes());
  // A serializer may accept the form, and then fail on an empty result, as that of SHACL-C does.
  const works = await Promise.all(types.map(type =>
    engine.resultToString(empty, type, context).then(({ data }) => Boolean(data.on('error', () => undefined)), () => false)));
  return types.filter((_, position) => works[position]);
}

/** The media type that `-t` names. */
export function mediaTypeOf(name: string, form: Form): string {
  const short = (form === 'quads' && GRAPH_NAMES.get(name.toLowerCase())) || name.toLowerCase();
  return Object.hasOwn(MEDIA_TYPES, short) ? MEDIA_TYPES[short] : name;
}

export function shortNameOf(type: string): string {
  return Object.keys(MEDIA_TYPES).find(name => MEDIA_TYPES[name] === type) ?? type;
}

/** The advice for a user who may have taken `--format`, which is about the input, for `-t`. */
export function formatAdvice(format: unknown): { advice: string; isCertain: boolean } | undefined {
  const name = String(format).toLowerCase();
  const isCertain = RESULTS_ONLY.test(name);
  return isCertain || Object.hasOwn(MEDIA_TYPES, name) ?
    { advice: `--format names the format of the input files. To write the results as ${name}, use -t ${name}.`, isCertain } :
    undefined;
}
