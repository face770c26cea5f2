import type { Operation, Pattern } from '@comunica-lateral/algebra-lateral/internal';
import { Atom, DEFAULT_GRAPH, termKey } from '../rows/atom';
import { detach, hasAny } from '../rows/flow';
import type { Dataset } from './dataset';
import type { Host } from './host/host';
import { constantIn } from './source';

/** The host, as far as it goes beyond the sources of a dataset. */
export interface Hosting {
  /** The host on the members of some sources. */
  on: (members: unknown[]) => Host;
  /** Which actor of the user's would handle a leaf, if any would. Absent if the engine has no such actors. */
  claimOf?: (leaf: Operation) => Promise<string | undefined>;
}

/** What the planner can ask about a dataset. */
export class Catalog {
  public readonly all: number[];
  private readonly found = new Map<string, Promise<number[]>>();

  public constructor(public readonly dataset: Dataset, public readonly hosting: Hosting, private readonly signal: AbortSignal) {
    this.all = dataset.sources.map((_, position) => position);
  }

  /** The positions of the sources that can have a match. */
  public sourcesOf({ subject, predicate, object }: Pattern, inNamedGraph: boolean): number[] | Promise<number[]> {
    const { sources, from } = this.dataset;
    if (sources.length === 1 || sources.every(({ way }) => way === 'memory')) {
      return this.all;
    }
    const terms = [subject, predicate, object].map(constantIn);
    const graph = inNamedGraph || from ? undefined : DEFAULT_GRAPH;
    const name = JSON.stringify([!graph, ...terms.map(term => term && termKey(term))]);
    if (!this.found.has(name)) {
      const [s, p, o] = terms.map(term => term && new Atom(term));
      const answers = sources.map(async source =>
        source.has?.(s, p, o, graph) ?? detach(hasAny(source.match(s, p, o, graph, 1)), this.signal));
      this.found.set(name, Promise.all(answers).then(has => this.all.filter(position => has[position])));
    }
    return this.found.get(name)!;
  }
}
