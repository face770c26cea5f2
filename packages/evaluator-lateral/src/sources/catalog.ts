// What the planner and the operators can ask about a dataset: which sources match a pattern, and what is behind a SERVICE.
import type { Pattern, Service } from '@comunica-lateral/algebra-lateral/internal';
import { hasAny, taskOf } from '../rows/consume';
import { termKey } from '../rows/equality';
import { detach } from '../rows/pausable';
import { DEFAULT_GRAPH, RowTerm } from '../rows/row-term';
import type { Copier } from './copier';
import { Dataset, fromForCopies } from './dataset';
import { constantIn } from './quad-lookup';
import type { Lookup, Source } from './source';

export type ServiceCall = Pick<Service, 'name' | 'input'>;

/** Source selection does not count the matches of a pattern beyond this number. */
const MAX_COUNT = 10_000;

/** The result of source selection for one triple pattern. */
export interface PatternSources {
  /** The positions in the dataset of the sources that may have a match. */
  sources: number[];
  /** About how many matches they have together, if each of them gave a count. */
  size?: number;
}

/** A dataset with its SERVICE targets and the cached results of source selection. */
export class Catalog {
  public readonly sourceIndexes: number[];

  /**
   * @param openService Gives the catalog for the target of a SERVICE that occurs in a pattern on this dataset.
   * @param copiers For each source, what copies its quads into memory, if they are not there and can be copied.
   */
  public constructor(
    public readonly dataset: Dataset,
    public readonly openService: (call: ServiceCall) => Promise<Catalog>,
    public readonly signal: AbortSignal,
    public readonly copiers: (Copier | undefined)[] = [],
    private readonly sourcesByPattern: Map<string, Promise<PatternSources>> = new Map(),
  ) {
    this.sourceIndexes = dataset.sources.map((_, position) => position);
  }

  /** The catalog for the same FROM clauses on other sources, which are copies or otherwise in memory. */
  public withSources(sources: Source[]): Catalog {
    return new Catalog(new Dataset(sources, this.signal, fromForCopies(this.dataset.from)), this.openService, this.signal);
  }

  /** The same catalog, for a plan that always asks the sources themselves. */
  public withoutCopiers(): Catalog {
    return new Catalog(this.dataset, this.openService, this.signal, [], this.sourcesByPattern);
  }

  /** Selects the sources for a pattern. With one source, or with all in memory, every source is selected without being asked. */
  public findSources({ subject, predicate, object }: Pattern, inNamedGraph: boolean): PatternSources | Promise<PatternSources> {
    const { sources, from } = this.dataset;
    if (sources.length === 1 || sources.every(({ access }) => access === 'memory')) {
      return { sources: this.sourceIndexes };
    }
    const terms = [subject, predicate, object].map(constantIn);
    const graph = inNamedGraph || from ? undefined : DEFAULT_GRAPH;
    const name = JSON.stringify([!graph, ...terms.map(term => term && termKey(term))]);
    if (!this.sourcesByPattern.has(name)) {
      const [s, p, o] = terms.map(term => term && new RowTerm(term));
      this.sourcesByPattern.set(name, Promise.all(sources.map(source => this.sizeIn(source, [s, p, o, graph]))).then(sizes => ({
        sources: this.sourceIndexes.filter(position => sizes[position] !== 0),
        size: sizes.reduce((sum, size) => sum === undefined || size === undefined ? undefined : sum + size, 0),
      })));
    }
    return this.sourcesByPattern.get(name)!;
  }

  /** About how many quads match in a source: 0 only if none does, and `undefined` if the source cannot count its matches. */
  private async sizeIn({ estimate, reader, match }: Source, terms: Lookup): Promise<number | undefined> {
    if (estimate) {
      return estimate(terms, MAX_COUNT);
    }
    const hasMatch = await detach(taskOf(hasAny(match(...terms, 1))), this.signal);
    return hasMatch ? reader && Math.max(1, reader.size(...terms, MAX_COUNT)) : 0;
  }
}
