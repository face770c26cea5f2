// The actor that stores a document while it is parsed. It extends Actor itself, since not every engine has the package of its bus.
import { isTakenByPlugin } from '@comunica-lateral/algebra-lateral/internal';
import { Readable, Transform } from 'node:stream';
import { finished } from 'node:stream/promises';
import { CompactStore } from '@comunica-lateral/stores-lateral/lib/compact-store';
import type { IActionRdfMetadata, IActorRdfMetadataOutput } from '@comunica/bus-rdf-metadata';
import { KeysInitQuery } from '@comunica/context-entries';
import { Actor, failTest, type IActorArgs, type IActorTest, passTestVoid, type TestResult } from '@comunica/core';
import type * as RDF from '@rdfjs/types';
import { withFilledStore } from './compacting';

/**
 * Adds a document's triples to a `CompactStore` while they are parsed, which saves memory. Without this actor, Comunica reads the whole
 * document for its metadata before anything may store it, and holds each parsed quad until then.
 */
export class ActorRdfMetadataCompact extends Actor<IActionRdfMetadata, IActorTest, IActorRdfMetadataOutput, undefined> {
  /**
   * @param args -
   *   \ @defaultNested {<npmd:@comunica/bus-rdf-metadata/^5.0.0/components/ActorRdfMetadata.jsonld#ActorRdfMetadata_default_bus> a <cc:components/Bus.jsonld#Bus>} bus
   */
  public constructor(args: IActorArgs<IActionRdfMetadata, IActorTest, IActorRdfMetadataOutput, undefined>) {
    super(args);
  }

  public async test({ triples, context }: IActionRdfMetadata): Promise<TestResult<IActorTest>> {
    // A document with named graphs may keep its metadata in a graph of its own, and finding that graph is another actor's job.
    return triples && isTakenByPlugin(context) ? passTestVoid() : failTest('This actor only reads triples for a query with LATERAL');
  }

  public async run({ quads, context }: IActionRdfMetadata): Promise<IActorRdfMetadataOutput> {
    const store = new CompactStore(context.getSafe(KeysInitQuery.dataFactory));
    const metadata = new Transform({
      objectMode: true,
      transform(quad: RDF.Quad, _encoding, done): void {
        store.add(quad);
        done(null, quad);
      },
    });
    (quads as Readable).on('error', error => metadata.destroy(error)).pipe(metadata);
    // An error may come before the stream has a reader. This listener keeps it from crashing the process, and `filledStore` throws it.
    metadata.on('error', () => undefined);
    const filledStore = (): Promise<CompactStore> => finished(metadata.resume()).then(() => store);
    const data = Readable.from((async function* (): AsyncIterable<RDF.Quad> {
      yield* (await filledStore()).added();
    })());
    return { data: withFilledStore(data, filledStore), metadata };
  }
}
