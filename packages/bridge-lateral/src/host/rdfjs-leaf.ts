// The fast path for a leaf that is one triple pattern on an RDF/JS source. It calls `match` as Comunica would, without the buses.
import { flattenTerm, type Operation, type Pattern, type Solution } from '@comunica-lateral/algebra-lateral/internal';
import type { RdfJsMember } from '@comunica-lateral/stores-lateral/lib/rdfjs-copier';
import { FOREIGN, type Labelling } from '@comunica-lateral/stores-lateral/lib/skolemizer';
import type * as RDF from '@rdfjs/types';
import { type AsyncIterator, empty, wrap } from 'asynciterator';
import type { HostResult, HostSolution, OptimizedLeaf, ResultSize } from './host';

const POSITIONS = ['subject', 'predicate', 'object', 'graph'] as const;

/** The one pattern of a leaf, unless it has a triple term or a variable twice. `match` cannot answer those alone. */
export function solePatternOf(leaf: Operation): Pattern | undefined {
  const pattern = leaf.type === 'bgp' && leaf.patterns.length === 1 ? leaf.patterns[0] : undefined;
  const terms = pattern ? POSITIONS.flatMap(position => flattenTerm(pattern[position])) : [];
  const names = terms.filter(({ termType }) => termType === 'Variable').map(({ value }) => value);
  return terms.length === POSITIONS.length && new Set(names).size === names.length ? pattern : undefined;
}

function countUpTo(stream: AsyncIterator<RDF.Quad>, limit: number): Promise<ResultSize> {
  let rows = 0;
  return new Promise((resolve, reject) => {
    stream.on('error', reject).on('end', () => resolve({ rows })).on('data', () => {
      if (++rows > limit) {
        resolve({ rows, isLowerBound: true });
        stream.destroy();
      }
    });
  });
}

/** Unlike Comunica, which counts the matches of each lookup, this counts them only if their number is asked for. */
export function rdfJsLeaf(pattern: Pattern, { source, unionDefaultGraph }: Omit<RdfJsMember, 'open'>, labels: Labelling): OptimizedLeaf {
  const positions = new Map(POSITIONS.filter(position => pattern[position].termType === 'Variable').map(at => [pattern[at].value, at]));

  async function open(row: Solution): Promise<HostResult> {
    const given = POSITIONS.map(position => pattern[position].termType === 'Variable' ? row.get(pattern[position].value) : pattern[position]);
    const lookup = given.map(term => unionDefaultGraph && term?.termType === 'DefaultGraph' ? undefined : labels.toStoreTerm(term));
    const isForeign = lookup.includes(FOREIGN);
    const match = (): AsyncIterator<RDF.Quad> => isForeign ? empty() : wrap<RDF.Quad>(source.match(...lookup), { autoStart: false });
    // A source may match by value, so its term for a variable that the row binds need not be the row's.
    const solutionOf = (quad: RDF.Quad): HostSolution =>
      ({ get: (name: string) => row.has(name) ? undefined : labels.toQueryTerm(quad[positions.get(name)!]) });
    return {
      stream: match().map(solutionOf),
      size: async (limit = Number.POSITIVE_INFINITY) =>
        source.countQuads && !isForeign ? { rows: await source.countQuads(...lookup) } : countUpTo(match(), limit),
    };
  }

  return {
    open,
    prefersBatches: false,
    openBatch: () => Promise.reject(new Error('A triple pattern on an RDF/JS source is not asked in batches.')),
    openOperands: () => [],
  };
}
