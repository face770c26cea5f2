// What the slots of a row hold: an RDF term with cached data about it, or the provenance of the row.
import { build } from '@comunica-lateral/algebra-lateral/internal';
import type * as RDF from '@rdfjs/types';
import { isSameTerm, termKey } from './equality';

/** An RDF term in a row. It caches what is derived from the term, so that a term shared by many rows is parsed or looked up once. */
export class RowTerm {
  /** The `HostValue` that Comunica's functions take. Like `parsed`, it is `unknown` because this folder cannot import from values/. */
  public hostValue: unknown = undefined;
  /** The parsed form: a `Value` in the standard semantics, and a `HostSortKey` in Comunica's. */
  public parsed: unknown = undefined;
  /** The serial number of the term dictionary in which the term was last found or looked up, and the term's id in that dictionary. */
  public store = 0;
  public id = 0;
  private cachedKey: string | undefined = undefined;

  public constructor(public readonly term: RDF.Term) {}

  /** A string that only equal terms share. */
  public get key(): string {
    return this.cachedKey ??= termKey(this.term);
  }

  /** SPARQL's `sameTerm`. Throws a `BlankNodeError` for blank nodes from different responses of one endpoint. */
  public isSame(other: RowTerm): boolean {
    return this === other || isSameTerm(this.term, other.term);
  }
}

export const DEFAULT_GRAPH: RowTerm = new RowTerm(build.DF.defaultGraph());

/**
 * The context of the Comunica bindings that a row was made from, such as their source attribution. It is not a term: it extends `RowTerm`
 * only so that it can travel in a slot of the row.
 */
export class Provenance extends RowTerm {
  /** @param carrier Bindings with that context and no variables. Merging two of them merges their contexts by Comunica's own rules. */
  public constructor(public readonly carrier: RDF.Bindings) {
    super(DEFAULT_GRAPH.term);
  }

  public static join(a: Provenance | undefined, b: Provenance | undefined): Provenance | undefined {
    return a && b ? new Provenance(a.carrier.merge(b.carrier)!) : a ?? b;
  }

  /** The provenance of bindings, or `undefined` if they have no context. */
  public static of(bindings: RDF.Bindings & { getContext?: () => unknown }): Provenance | undefined {
    return bindings.getContext?.() ? new Provenance(bindings.filter(() => false)) : undefined;
  }
}
