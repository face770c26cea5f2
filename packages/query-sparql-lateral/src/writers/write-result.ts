// Chooses how a result is written: by one of our writers, where Comunica has none or a faulty one, or else by Comunica's serializer.
import { hasStockClass } from '@comunica-lateral/algebra-lateral/internal';
import { RDF_XML } from '@comunica-lateral/files-lateral/lib/format';
import { type ActorInitQueryBase, QueryEngineBase } from '@comunica/actor-init-query';
import type { IActionContext, QueryType } from '@comunica/types';
import type * as RDF from '@rdfjs/types';
import type { AsyncIterator } from 'asynciterator';
import { Readable } from 'readable-stream';
import { printableTerm } from '../printable';
import { csvWriter, spreadsheetWriter } from './csv';
import { jsonBoolean, jsonWriter } from './json';
import { pacedText, writeItems } from './paced-text';
import { RDF_XML_WRITER } from './rdf-xml';
import { tsvWriter } from './tsv';
import type { Solution, Writer } from './writer';
import { xmlBoolean, xmlWriter } from './xml';

/** The public members of Comunica's serializer for JSON, by which it counts requests. */
interface Serializer {
  name: string;
  emitMetadata?: boolean;
  httpObserver?: { requests: number };
}

type Streamed = Extract<QueryType, { resultType: 'bindings' | 'quads' }>;

export const SPREADSHEET = 'spreadsheet';
const [JSON_RESULTS, XML_RESULTS] = ['application/sparql-results+json', 'application/sparql-results+xml'];
const QUAD_POSITIONS = ['subject', 'predicate', 'object', 'graph'] as const;
/** Comunica's types for people. They print a term's value as it is. */
const FOR_PEOPLE = new Set(['table', 'simple']);

const ROW_WRITERS = new Map<string, (names: string[], stock?: Serializer) => Writer<Solution>>([
  [JSON_RESULTS, (names, stock): Writer<Solution> =>
    jsonWriter(names, stock?.emitMetadata ? (): number => stock.httpObserver!.requests : undefined)],
  [XML_RESULTS, xmlWriter],
  ['text/csv', csvWriter],
  ['text/tab-separated-values', tsvWriter],
  [SPREADSHEET, spreadsheetWriter],
]);
const GRAPH_WRITERS = new Map<string, () => Writer<RDF.Quad>>([
  [RDF_XML, (): Writer<RDF.Quad> => RDF_XML_WRITER],
  [SPREADSHEET, (): Writer<RDF.Quad> =>
    adapted(spreadsheetWriter([...QUAD_POSITIONS]), quad => new Map(QUAD_POSITIONS.map(position => [position, quad[position]])))],
]);
const BOOLEAN_WRITERS = new Map([[JSON_RESULTS, jsonBoolean], [XML_RESULTS, xmlBoolean]]);

function adapted<Item>(writer: Writer<Solution>, toSolution: (item: Item) => Solution): Writer<Item> {
  return { ...writer, item: item => writer.item(toSolution(item)) };
}

function solutionOf(bindings: RDF.Bindings): Solution {
  const solution = new Map<string, RDF.Term>();
  bindings.forEach((term, { value }) => solution.set(value, term));
  return solution;
}

function isStock(actor: Serializer): boolean {
  return hasStockClass(actor, name => /^ActorQueryResultSerialize(?:Sparql(?:Json|Xml|Csv|Tsv))$/u.test(name)) ||
    // A minifier has replaced the names of the classes.
    (!QueryEngineBase.name.includes('QueryEngine') && actor.name.startsWith('urn:comunica:default:'));
}

/** Writes the results of one engine. A serializer that the user has added for a type is used in place of our writer. */
export class ResultWriter {
  public constructor(private readonly actors: ActorInitQueryBase, private readonly serialize: QueryEngineBase['resultToString']) {}

  public async write(result: QueryType, type: string | undefined, context: IActionContext): Promise<NodeJS.ReadableStream> {
    const { resultType } = result;
    const writers = { bindings: ROW_WRITERS, quads: GRAPH_WRITERS, boolean: BOOLEAN_WRITERS, void: undefined }[resultType];
    const serializer = writers?.has(type!) ? await this.serializerFor(resultType, type!, context) : undefined;
    const isOurs = writers?.has(type!) && (!serializer || isStock(serializer));
    if (result.resultType === 'bindings' || result.resultType === 'quads') {
      return isOurs ? this.withOurs(result, type!, serializer) : this.withComunica(result, type, context);
    }
    if (result.resultType === 'boolean' && isOurs) {
      return Readable.from([BOOLEAN_WRITERS.get(type!)!(await result.execute())], { objectMode: false }) as NodeJS.ReadableStream;
    }
    return (await this.serialize(result, type, context)).data;
  }

  private async serializerFor(type: string, handleMediaType: string, context: IActionContext): Promise<Serializer | undefined> {
    const mediator = this.actors.mediatorQueryResultSerialize;
    // A serializer's test reads only the type of a result.
    const action = { context, handle: { type, context }, handleMediaType } as Parameters<typeof mediator.mediateActor>[0];
    const chosen = await mediator.mediateActor(action);
    return chosen.isPassed() ? chosen.get() : undefined;
  }

  private async withOurs(result: Streamed, type: string, stock: Serializer | undefined): Promise<NodeJS.ReadableStream> {
    if (result.resultType === 'quads') {
      return pacedText(await result.execute(), async (quads, output) => writeItems(GRAPH_WRITERS.get(type)!(), quads, output));
    }
    return pacedText<RDF.Bindings>(await result.execute(), async (rows, output) => {
      const names = (await result.metadata()).variables.map(({ value }) => value);
      writeItems(adapted(ROW_WRITERS.get(type)!(names, stock), solutionOf), rows, output);
    });
  }

  private async withComunica(result: Streamed, type: string | undefined, context: IActionContext): Promise<NodeJS.ReadableStream> {
    const source = await result.execute() as AsyncIterator<RDF.Bindings | RDF.Quad>;
    return pacedText(source, async (items, output) => {
      const shown = FOR_PEOPLE.has(type ?? '') ? items.map(item => 'termType' in item ? printableTerm(item) : item.map(printableTerm)) : items;
      // The items are those of this result, whichever kind it is.
      const { data } = await this.serialize({ ...result, execute: async (): Promise<unknown> => shown } as QueryType, type, context);
      data.on('error', (error: Error) => output.destroy(error)).pipe(output as NodeJS.WritableStream & typeof output);
    });
  }
}
