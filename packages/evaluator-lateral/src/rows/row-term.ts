import { build } from '@comunica-lateral/algebra-lateral/internal';
import type * as RDF from '@rdfjs/types';
import { isSameTerm, termKey } from './equality';

/** A term in a row, with what has been worked out about it, so that none of that is done twice. */
export class RowTerm {
  /** Its value in the form that the host's functions take, and in the form that we compare. */
  public hostValue: unknown = undefined;
  public parsed: unknown = undefined;
  /** The store in which it was last found or looked up, and its number there. */
  public store = 0;
  public id = 0;
  private knownKey: string | undefined = undefined;

  public constructor(public readonly term: RDF.Term) {}

  public get key(): string {
    return this.knownKey ??= termKey(this.term);
  }

  public isSame(other: RowTerm): boolean {
    return this === other || isSameTerm(this.term, other.term);
  }
}

export const DEFAULT_GRAPH: RowTerm = new RowTerm(build.DF.defaultGraph());

/** The context of the host's bindings that a row was made of, such as the sources that they came from. */
export class Provenance extends RowTerm {
  /** @param carrier Bindings that have the context and no variables. They merge it by the engine's own rules. */
  public constructor(public readonly carrier: RDF.Bindings) {
    super(DEFAULT_GRAPH.term);
  }

  public static join(a: Provenance | undefined, b: Provenance | undefined): Provenance | undefined {
    return a && b ? new Provenance(a.carrier.merge(b.carrier)!) : a ?? b;
  }

  public static of(bindings: RDF.Bindings & { getContext?: () => unknown }): Provenance | undefined {
    return bindings.getContext?.() ? new Provenance(bindings.filter(() => false)) : undefined;
  }
}
