// Reads a JSON-LD document. The `jsonld` package applies its contexts.
import type * as RDF from '@rdfjs/types';
import type createProcessor from 'jsonld';
import type { Warn } from '../warn';
import type { ContextLoader } from './contexts';
import { integerDigits, type Json, parseJson } from './json';
import { type Expanded, QuadLister } from './quads';

/** A document is parsed as one string, and JavaScript has none that is much longer. */
const MAX_CHARACTERS = 500_000_000;

export interface JsonLdOptions {
  loadContext: ContextLoader;
  base: string;
  /** The context that a `Link` header names. */
  linkedContext?: string;
  factory: RDF.DataFactory;
  warn: Warn;
}

interface JsonLdError extends Error {
  details?: { code?: string; cause?: JsonLdError; term?: unknown; value?: unknown };
}

export async function wholeText(parts: AsyncIterable<string>): Promise<string> {
  let text = '';
  for await (const part of parts) {
    if (text.length + part.length > MAX_CHARACTERS) {
      throw new Error(`It has more than ${MAX_CHARACTERS / 1e6} million characters, the limit for JSON-LD. Convert it to N-Quads.`);
    }
    text += part;
  }
  return text;
}

function explain(error: JsonLdError): Error {
  if (error instanceof RangeError) {
    return new Error('Its JSON is nested too deeply.', { cause: error });
  }
  const { cause, term, value } = error.details ?? {};
  const place = term ?? value;
  return cause ? explain(cause) : place === undefined ? error : new Error(`${error.message} See ${JSON.stringify(place).slice(0, 80)}.`);
}

/** Whether some JSON has what the package would misread: an annotation of JSON-LD-star, or a context on an alias of `@nest`. */
function hasUnsupportedKeyword(json: unknown, isInContext = false): boolean {
  if (typeof json !== 'object' || json === null) {
    return isInContext && json === '@annotation';
  }
  return '@annotation' in json || ('@id' in json && json['@id'] === '@nest' && '@context' in json) ||
    Object.entries(json).some(([key, value]) => hasUnsupportedKeyword(value, isInContext || key === '@context'));
}

/** The quads of a document, or `undefined` if it needs Comunica's parser, as does one in JSON-LD-star. */
export async function readJsonLd(text: string, options: JsonLdOptions): Promise<RDF.Quad[] | undefined> {
  const { base, linkedContext, loadContext, factory, warn } = options;
  // The package takes long to load, and most engines never need it. Each document gets its own processor, as a processor caches
  // what a context has imported.
  // eslint-disable-next-line @typescript-eslint/no-require-imports
  const { expand } = (require('jsonld') as typeof createProcessor)();
  // The package drops the reason why a scoped context could not be loaded.
  let loadError: unknown;
  let spellings: Json['spellings'] = new Map();
  function leaveToComunica(): undefined {
    const [number] = [...spellings.values()].filter(integerDigits);
    if (number) {
      throw new Error(`It needs the parser for JSON-LD-star, which would round ${number}. Write that number as a string with an @type.`);
    }
  }
  try {
    const json = parseJson(text);
    const { value } = json;
    ({ spellings } = json);
    if (typeof value !== 'object' || value === null) {
      throw new Error('It is JSON, but not JSON-LD: it is neither an object nor an array.');
    }
    let isUnsupported = /"@(?:annotation|nest)"/u.test(text) && hasUnsupportedKeyword(value);
    const documentLoader: ContextLoader = async (url) => {
      const loaded = await loadContext(url).catch((error: unknown) => {
        loadError ??= error;
        throw error;
      });
      isUnsupported ||= hasUnsupportedKeyword(loaded.document);
      return loaded;
    };
    const lister = new QuadLister(factory, spellings, warn);
    const nodes = isUnsupported ? [] : await expand(value, {
      base,
      documentLoader,
      ...linkedContext && { expandContext: linkedContext },
      eventHandler: {
        // A key without a colon is one that the context does not define, which is no fault.
        'invalid property': ({ event: { details: { expandedProperty: iri } } }) => iri?.includes(':') && lister.warnOfIri(iri),
      },
    });
    if (isUnsupported) {
      return leaveToComunica();
    }
    (nodes as Expanded[]).forEach(node => lister.addNode(node, factory.defaultGraph()));
    return lister.quads;
  } catch (error: unknown) {
    const { code, value } = (error as JsonLdError).details ?? {};
    // In JSON-LD-star, an @id may be a triple.
    if (code === 'invalid @id value' && typeof value === 'object' && value && !Array.isArray(value)) {
      return leaveToComunica();
    }
    throw explain((loadError ?? error) as JsonLdError);
  }
}
