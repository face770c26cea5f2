// Translates blank nodes between a store's own labels and the skolemized ones that Comunica uses in a query.
import { build, constantsOf, expressionsOf, mapTerm, type Operation } from '@comunica-lateral/algebra-lateral/internal';
import { labelIn } from '@comunica-lateral/evaluator-lateral/lib/rows/blank-nodes';
import type * as RDF from '@rdfjs/types';

const SKOLEM_IRI_PREFIX = 'urn:comunica_skolem:source_';

/** Stands for a blank node of another source, which matches nothing in this one. */
export const FOREIGN: RDF.BlankNode = build.DF.blankNode();

/** Whether a query may refer to a blank node by its skolem IRI: it has such an IRI, or calls `IRI()` or a function named by an IRI. */
export function canNameBlankNodes(operations: Operation[]): boolean {
  return operations.some(operation => constantsOf(operation).some(({ value }) => value.startsWith(SKOLEM_IRI_PREFIX)) ||
    expressionsOf(operation).some(part => part.subType === 'named' || (part.subType === 'operator' && /^[iu]ri$/iu.test(part.operator))));
}

function hasBlankNode(term: RDF.Term): boolean {
  return term.termType === 'BlankNode' || (term.termType === 'Quad' && (hasBlankNode(term.subject) || hasBlankNode(term.object)));
}

/** How a store's terms and those of a query correspond. */
export type Labelling = Pick<Skolemizer, 'toStoreTerm' | 'toQueryTerm'>;

/** For a store whose blank nodes have the labels that they have in the query. */
export const SAME_LABELS: Labelling = { toStoreTerm: term => term, toQueryTerm: term => term };

/** Keeps the blank nodes of one source apart from those of all others, under the names that Comunica gives them. */
export class Skolemizer {
  /** @param hasSkolemIris Whether the query may refer to a blank node by its skolem IRI. If not, IRIs need no check. */
  public constructor(
    private readonly source: string,
    private readonly hasSkolemIris: boolean,
    private readonly skolemize: (term: RDF.Term, source: string) => RDF.Term,
  ) {}

  /** A term of the query as the store has it, or {@link FOREIGN}. */
  public toStoreTerm(term: RDF.Term | undefined): RDF.Term | undefined {
    const type = term?.termType;
    return type === 'BlankNode' || type === 'Quad' || (type === 'NamedNode' && this.hasSkolemIris) ? this.deskolemize(term!) : term;
  }

  /** A term of the store as the query sees it. */
  public toQueryTerm(term: RDF.Term): RDF.Term {
    return hasBlankNode(term) ? this.skolemizeNested(term) : term;
  }

  private deskolemize(term: RDF.Term): RDF.Term {
    if (term.termType === 'Quad') {
      const parts = [term.subject, term.predicate, term.object].map(part => this.toStoreTerm(part)!);
      return parts.includes(FOREIGN) ? FOREIGN : build.DF.quad(parts[0], parts[1], parts[2]);
    }
    if (term.termType === 'BlankNode') {
      const label = labelIn(this.source, term.value);
      return label === undefined ? FOREIGN : build.DF.blankNode(label);
    }
    if (!term.value.startsWith(SKOLEM_IRI_PREFIX)) {
      return term;
    }
    const ownPrefix = `${SKOLEM_IRI_PREFIX}${this.source}:`;
    return term.value.startsWith(ownPrefix) ? build.DF.blankNode(term.value.slice(ownPrefix.length)) : FOREIGN;
  }

  private skolemizeNested(term: RDF.Term): RDF.Term {
    return mapTerm(term, leaf => this.skolemize(leaf, this.source));
  }
}
