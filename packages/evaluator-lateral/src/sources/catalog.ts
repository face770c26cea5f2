import type { Operation, Pattern, Service } from '@comunica-lateral/algebra-lateral/internal';
import { termKey } from '../rows/equality';
import { detach, hasAny } from '../rows/pausable';
import { DEFAULT_GRAPH, RowTerm } from '../rows/row-term';
import type { Dataset } from './dataset';
import type { Host } from './host/host';
import { constantIn, type LookupTerm } from './quad-lookup';
import type { Source } from './source';

/** The host, as far as it goes beyond the sources of a dataset. */
export interface HostProvider {
  /** The host on the members of some sources. */
  hostFor: (members: unknown[]) => Host;
  /** Which actor of the user's would handle a leaf, if any would. Absent if the engine has no such actors. */
  findCustomActor?: (leaf: Operation) => Promise<string | undefined>;
}

export type ServiceCall = Pick<Service, 'name' | 'input'>;

/** An endpoint is not asked to count further than this. */
const MOST_COUNTED = 10_000;

/** The positions of the sources that can have a match for a pattern, and about how many they have, if they all told. */
export interface PatternSources {
  sources: number[];
  size?: number;
}

/** What the planner can ask about a dataset. */
export class Catalog {
  public readonly sourceIndexes: number[];
  /** The position of the only source that is an endpoint, if there is one. */
  public readonly soleEndpoint: number | undefined;
  private readonly surveys = new Map<string, Promise<PatternSources>>();

  /** @param openService Gives the dataset behind a SERVICE that stands in a pattern on this one. */
  public constructor(
    public readonly dataset: Dataset,
    public readonly hosts: HostProvider,
    public readonly openService: (call: ServiceCall) => Promise<Catalog>,
    private readonly signal: AbortSignal,
  ) {
    this.sourceIndexes = dataset.sources.map((_, position) => position);
    const servers = this.sourceIndexes.filter(position => dataset.sources[position].owningEndpoint);
    this.soleEndpoint = servers.length === 1 ? servers[0] : undefined;
  }

  public findSources({ subject, predicate, object }: Pattern, inNamedGraph: boolean): PatternSources | Promise<PatternSources> {
    const { sources, from } = this.dataset;
    if (sources.length === 1 || sources.every(({ access }) => access === 'memory')) {
      return { sources: this.sourceIndexes };
    }
    const terms = [subject, predicate, object].map(constantIn);
    const graph = inNamedGraph || from ? undefined : DEFAULT_GRAPH;
    const name = JSON.stringify([!graph, ...terms.map(term => term && termKey(term))]);
    if (!this.surveys.has(name)) {
      const [s, p, o] = terms.map(term => term && new RowTerm(term));
      this.surveys.set(name, Promise.all(sources.map(source => this.sizeIn(source, s, p, o, graph))).then(sizes => ({
        sources: this.sourceIndexes.filter(position => sizes[position] !== 0),
        size: sizes.reduce((sum, size) => sum === undefined || size === undefined ? undefined : sum + size, 0),
      })));
    }
    return this.surveys.get(name)!;
  }

  /** It is 0 exactly if there is no match. */
  private async sizeIn({ endpoint, reader, has, match }: Source, ...keys: [LookupTerm, LookupTerm, LookupTerm, LookupTerm]): Promise<number | undefined> {
    if (endpoint) {
      return detach(endpoint.count(keys, MOST_COUNTED), this.signal);
    }
    const isThere = await (has?.(...keys) ?? detach(hasAny(match(...keys, 1)), this.signal));
    return isThere ? reader && Math.max(1, reader.size(...keys, MOST_COUNTED)) : 0;
  }
}
