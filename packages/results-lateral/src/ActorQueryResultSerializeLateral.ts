// The actor on the query-result-serialize bus. It extends Actor itself, since not every engine has the package of its bus.
import { moveToFront } from '@comunica-lateral/algebra-lateral/internal';
import { isStockActor } from '@comunica-lateral/bridge-lateral/lib/stock-actors';
import type { IActionQueryResultSerializeHandle, MediatorQueryResultSerializeHandle } from '@comunica/bus-query-result-serialize';
import {
  ActionContext, ActionContextKey, Actor, failTest, type IAction, type IActorArgs, type IActorOutput, type IActorTest, passTestVoid,
  type TestResult,
} from '@comunica/core';
import type { IQueryOperationResult } from '@comunica/types';
import type * as RDF from '@rdfjs/types';
import type { AsyncIterator } from 'asynciterator';
import { Readable } from 'readable-stream';
import { pacedText, writeItems } from './paced-text';
import { printableTerm } from './printable';
import { RESULT_PREFIXES, turtleWriter, TYPES_WITH_PREFIXES } from './turtle';
import { adapted, ADDED_FORMATS, ADDED_TYPES, BOOLEAN_WRITERS, GRAPH_WRITERS, type JsonSerializer, ROW_WRITERS, solutionOf } from './writers';

/** Comunica's types for people. They print a term's value as it is. */
const FOR_PEOPLE = new Set(['table', 'simple']);
const KEY_PREFIXES = new ActionContextKey<Record<string, string>>(RESULT_PREFIXES);
/** A user who gives Comunica's serializer prefixes gets that serializer. */
const KEY_USER_PREFIXES = new ActionContextKey('@comunica/bus-rdf-serialize:rdfSerializationPrefixes');

/** A request to write a result. `isHandedOn` marks one that this actor has put back on its bus. */
type WriteAction = IActionQueryResultSerializeHandle & { handle: IQueryOperationResult; handleMediaType: string; isHandedOn?: boolean };

/**
 * Writes a result with one of our writers, unless a serializer of the user's takes its type. Any other serializer gets the result only as
 * fast as its text is read.
 */
export class ActorQueryResultSerializeLateral extends Actor<IAction, IActorTest, IActorOutput, undefined> {
  private readonly mediator: MediatorQueryResultSerializeHandle;

  /**
   * @param args -
   *   \ @defaultNested {<npmd:@comunica/bus-query-result-serialize/^5.0.0/components/ActorQueryResultSerialize.jsonld#ActorQueryResultSerialize_default_bus> a <cc:components/Bus.jsonld#Bus>} bus
   */
  public constructor(args: IActorQueryResultSerializeLateralArgs) {
    super(args);
    this.mediator = args.mediatorQueryResultSerialize;
    moveToFront(this, this.bus, { context: new ActionContext() });
  }

  public async test(action: IAction): Promise<TestResult<IActorTest>> {
    return 'isHandedOn' in action ? failTest('This actor has left the result to the other serializers') : passTestVoid();
  }

  public async run(action: IAction): Promise<IActorOutput> {
    return 'handle' in action ?
      { handle: { data: await this.write({ ...action as WriteAction, isHandedOn: true }) } } :
      { mediaTypes: ADDED_TYPES, mediaTypeFormats: ADDED_FORMATS };
  }

  private async write(action: WriteAction): Promise<NodeJS.ReadableStream> {
    const { handle: result, handleMediaType: type }: { handle: IQueryOperationResult; handleMediaType: string } = action;
    const next = await this.mediator.mediateActor(action);
    const other = next.isPassed() ? next.get() : undefined;
    const mayWrite = !other || isStockActor(other);
    if (result.type === 'bindings' && mayWrite && ROW_WRITERS.has(type)) {
      return pacedText<RDF.Bindings>(result.bindingsStream, async (rows, output) => {
        const names = (await result.metadata()).variables.map(({ variable }) => variable.value);
        writeItems(adapted(ROW_WRITERS.get(type)!(names, other as JsonSerializer | undefined), solutionOf), rows, output);
      });
    }
    if (result.type === 'quads' && mayWrite && GRAPH_WRITERS.has(type)) {
      return pacedText(result.quadStream, async (quads, output) => writeItems(GRAPH_WRITERS.get(type)!(), quads, output));
    }
    const prefixes = !action.context.has(KEY_USER_PREFIXES) && action.context.get(KEY_PREFIXES);
    if (result.type === 'quads' && prefixes && TYPES_WITH_PREFIXES.has(type)) {
      return pacedText(result.quadStream, async (quads, output) => writeItems(turtleWriter(prefixes), quads, output));
    }
    if (result.type === 'boolean' && mayWrite && BOOLEAN_WRITERS.has(type)) {
      return Readable.from([BOOLEAN_WRITERS.get(type)!(await result.execute())], { objectMode: false }) as NodeJS.ReadableStream;
    }
    return this.handOn(action, result);
  }

  private async handOn(action: WriteAction, result: IQueryOperationResult): Promise<NodeJS.ReadableStream> {
    if (result.type !== 'bindings' && result.type !== 'quads') {
      return (await this.mediator.mediate(action)).handle.data;
    }
    const [member, source] = result.type === 'bindings' ? ['bindingsStream', result.bindingsStream] : ['quadStream', result.quadStream];
    return pacedText(source as AsyncIterator<RDF.Bindings | RDF.Quad>, async (items, output) => {
      const shown = FOR_PEOPLE.has(action.handleMediaType) ?
        items.map(item => 'termType' in item ? printableTerm(item) : item.map(printableTerm)) :
        items;
      const { handle: { data } } = await this.mediator.mediate({ ...action, handle: { ...action.handle, [member]: shown } });
      data.on('error', (error: Error) => output.destroy(error)).pipe(output as NodeJS.WritableStream & typeof output);
    });
  }
}

export interface IActorQueryResultSerializeLateralArgs extends IActorArgs<IAction, IActorTest, IActorOutput, undefined> {
  /**
   * The mediator of this actor's own bus.
   */
  mediatorQueryResultSerialize: MediatorQueryResultSerializeHandle;
}
