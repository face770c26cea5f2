import { build, mapTerm } from '@comunica-lateral/algebra-lateral/internal';
import type * as RDF from '@rdfjs/types';
import { labelIn } from './blank-nodes';
import type { Key } from './source';

const SKOLEM_IRI = 'urn:comunica_skolem:source_';

/** In place of a blank node of another source, which matches nothing here. */
export const FOREIGN = build.DF.blankNode();

function mayBeBlank({ termType }: RDF.Term): boolean {
  return termType === 'BlankNode' || termType === 'Quad';
}

/** Keeps the blank nodes of one source apart from those of all others, under the names that Comunica gives them. */
export class Skolemizer {
  public constructor(
    private readonly source: string,
    private readonly skolemize: (term: RDF.Term, source: string) => RDF.Term,
  ) {}

  public inward(term: Key): Key {
    if (term === undefined || term.termType === 'Literal' || term.termType === 'DefaultGraph') {
      return term;
    }
    if (term.termType === 'Quad') {
      const parts = [term.subject, term.predicate, term.object].map(part => this.inward(part)!);
      return parts.includes(FOREIGN) ? FOREIGN : build.DF.quad(parts[0], parts[1], parts[2]);
    }
    if (term.termType === 'BlankNode') {
      const label = labelIn(this.source, term.value);
      return label === undefined ? FOREIGN : build.DF.blankNode(label);
    }
    if (!term.value.startsWith(SKOLEM_IRI)) {
      return term;
    }
    const own = `${SKOLEM_IRI}${this.source}:`;
    return term.value.startsWith(own) ? build.DF.blankNode(term.value.slice(own.length)) : FOREIGN;
  }

  public outward(quad: RDF.BaseQuad): RDF.BaseQuad {
    const { subject, predicate, object, graph } = quad;
    if (!mayBeBlank(subject) && !mayBeBlank(object) && !mayBeBlank(graph) && !mayBeBlank(predicate)) {
      return quad;
    }
    const scoped = (term: RDF.Term): RDF.Term => mapTerm(term, leaf => this.skolemize(leaf, this.source));
    return build.DF.quad(scoped(subject), scoped(predicate), scoped(object), scoped(graph));
  }
}
