// Remembers the algebra of recent query texts. Programs run one text many times, and parsing it takes longer than a small query does.
import { LRUCache } from 'lru-cache';
import { type ParseOptions, parseWithBase } from './parse';

type Parsed = ReturnType<typeof parseWithBase>;

const MAX_ENTRIES = 64;
/** A longer text usually has its data written into it, and does not come again. */
const MAX_TEXT_LENGTH = 20_000;

/** A deep copy of algebra. Terms never change, so they are shared. A pattern is a quad with a `type`, and is no such term. */
function copyOf<T>(node: T): T {
  if (Array.isArray(node)) {
    return node.map(copyOf) as T;
  }
  if (typeof node !== 'object' || node === null || ('termType' in node && 'equals' in node && !('type' in node))) {
    return node;
  }
  const prototype = Object.getPrototypeOf(node) as object | null;
  const copy = prototype === Object.prototype ? { ...node } : Object.assign(Object.create(prototype) as object, node);
  for (const key of Object.keys(copy) as (keyof T)[]) {
    (copy as T)[key] = copyOf(node[key]);
  }
  return copy;
}

function keyOf(query: string, lateralAllQueries: boolean): string {
  return `${Number(lateralAllQueries)}${query}`;
}

interface Entry {
  parsed: Parsed;
  baseIRI: string | undefined;
  namedNode: unknown;
  aggregates: string | undefined;
}

/** The parser of one actor, whose prefixes do not change. */
export class ParseCache {
  private readonly entries = new LRUCache<string, Entry>({ max: MAX_ENTRIES });

  /** Whether a text has been parsed without `lateralAllQueries`, which shows that it has LATERAL. */
  public hasWithLateral(query: string): boolean {
    return this.entries.has(keyOf(query, false));
  }

  /** Parses a text, or copies its earlier result. The caller gets a copy, since an optimizer may change the algebra that it is given. */
  public parse(query: string, options: ParseOptions): Parsed {
    if (query.length > MAX_TEXT_LENGTH) {
      return parseWithBase(query, options);
    }
    // Each query gets a new data factory. Two that have the same method make the same kind of terms.
    const { baseIRI, dataFactory: { namedNode } = {} } = options;
    const key = keyOf(query, Boolean(options.lateralAllQueries));
    const aggregates = options.userAggregates?.join(' ');
    const known = this.entries.get(key);
    const entry = known && known.baseIRI === baseIRI && known.namedNode === namedNode && known.aggregates === aggregates ?
      known :
      { parsed: parseWithBase(query, options), baseIRI, namedNode, aggregates };
    this.entries.set(key, entry);
    return copyOf(entry.parsed);
  }
}
