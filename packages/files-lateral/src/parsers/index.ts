// The body of the parse actors for both versions of Comunica. Like all in this folder, it also runs in browsers.
import { isStockActor } from '@comunica-lateral/bridge-lateral/lib/stock-actors';
import type * as RDF from '@rdfjs/types';
import type { Context } from '../access';
import { hasLenient } from '../lenient';
import { WebContexts } from './json-ld/contexts';
import {
  DOCUMENT_LOADER, type Host, isLocal, isOnWeb, isXmlJsonOrHtml, parseDocument, type ParseInput, type ParseOutput, sniff,
} from './parse-document';

/** An action on Comunica's parse bus. One without a `handle` only asks for the media types. */
export interface ParseAction {
  context: Context & { set(key: { name: string }, value: unknown): ParseAction['context'] };
  handle?: ParseInput;
  handleMediaType?: string;
  /** The action has been put back on the bus for the other parsers. An engine may have two of our actors, and neither takes it. */
  isHandedOn?: boolean;
}

interface HttpAction {
  input: string;
  init: RequestInit;
  context: unknown;
}

interface HttpOutput extends Response {
  cachePolicy?: { satisfiesWithoutRevalidation: (action: HttpAction) => Promise<boolean> };
}

/** The public members of a parse actor. Only Comunica's actor for JSON-LD has the last two, and only in version 5 the very last. */
interface Parser {
  name: string;
  mediatorHttp?: { mediate: (action: HttpAction) => Promise<HttpOutput> };
  httpInvalidator?: { addInvalidateListener: (listener: (action: { url?: string }) => void) => void };
}

/** The mediator of the parse bus. */
export interface ParseMediator {
  mediate: (action: ParseAction) => Promise<{ handle: ParseOutput }>;
  mediateActor: (action: ParseAction) => Promise<{ getOrThrow: () => Parser }>;
}

/**
 * Takes a document from the parse bus, and asks which actor would have had it. A user's own parser gets the document untouched. For one of
 * Comunica's, `parseDocument` decides.
 *
 * The bus runs the actor whose test passes first. Ours is the first on the bus, and its test waits for nothing, so no other can be earlier.
 */
export class ParseBusFront {
  private webContexts: WebContexts | undefined;

  public constructor(private readonly mediator: ParseMediator, private readonly takesAllDocuments: boolean) {}

  public accepts(action: ParseAction): boolean {
    const { handle, handleMediaType, context } = action;
    return !handle || (!action.isHandedOn && (this.takesAllDocuments || isLocal(handle)) &&
      (Boolean(handle.onFault ?? handle.ifUnreadable) || isOnWeb(handle) || isXmlJsonOrHtml(handleMediaType ?? '') || hasLenient(context)));
  }

  /** Every actor on the bus must answer a request for the media types. This one adds none. */
  public async run(action: ParseAction, factoryOf: () => RDF.DataFactory, warn: Host['warn']): Promise<object> {
    if (!action.handle) {
      return { mediaTypes: {}, mediaTypeFormats: {} };
    }
    const { onFault } = action.handle;
    const handle = await this.parse(action, factoryOf(), warn).catch((error: Error) => {
      onFault?.(error);
      throw error;
    });
    if (onFault) {
      handle.data.on('error', onFault);
    }
    return { handle };
  }

  private async parse(action: ParseAction, factory: RDF.DataFactory, warn: Host['warn']): Promise<ParseOutput> {
    const { context, handle: input, handleMediaType } = action as Required<ParseAction>;
    const withData = (data: ParseInput['data'], loader?: object): ParseAction => ({
      ...action, context: loader ? context.set({ name: DOCUMENT_LOADER }, loader) : context, handle: { ...input, data }, isHandedOn: true,
    });
    const parse: Host['parse'] = async (data, loader) => (await this.mediator.mediate(withData(data, loader))).handle;
    const parser = (await this.mediator.mediateActor(withData(input.data))).getOrThrow();
    if (!isStockActor(parser)) {
      return parse(input.data);
    }
    const [mediaType, data] = await sniff(input, handleMediaType, context);
    if (mediaType !== handleMediaType) {
      return this.parse({ ...action, handle: { ...input, data }, handleMediaType: mediaType }, factory, warn);
    }
    const fetchContext: Host['fetchContext'] = url => this.fetchContext(url, context, parser);
    return parseDocument({ ...input, data }, mediaType, { context, factory, parse, warn, fetchContext });
  }

  /** Fetches a JSON-LD context as Comunica's parser would: through the HTTP bus, with the query's login, and with a cache. */
  private fetchContext(url: string, context: Context, { mediatorHttp, httpInvalidator }: Parser): ReturnType<Host['fetchContext']> {
    if (!this.webContexts) {
      this.webContexts = new WebContexts();
      httpInvalidator?.addInvalidateListener(action => this.webContexts!.forget(action.url));
    }
    return this.webContexts.load(url, context, async (input, init) => {
      const response = await mediatorHttp!.mediate({ input, init, context });
      const isFresh = async (later: unknown): Promise<boolean> =>
        await response.cachePolicy?.satisfiesWithoutRevalidation({ input, init, context: later }) ?? false;
      return { response, isFresh };
    });
  }
}
