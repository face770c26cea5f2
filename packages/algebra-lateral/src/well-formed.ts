// Tells which of the quads that a template gives are RDF. CONSTRUCT and INSERT must leave the others out, and Comunica's do not.
import type * as RDF from '@rdfjs/types';

/**
 * Whether RDF allows each term of a quad in its position, also inside triple terms.
 * @param isRdfStar Whether a triple may be a subject, as it may in Comunica 4's dialect but not in RDF 1.2.
 */
export function isWellFormed({ subject, predicate, object, graph }: RDF.BaseQuad, isRdfStar = false): boolean {
  const isSubject = subject.termType === 'Quad' ? isRdfStar && isWellFormed(subject, isRdfStar) : subject.termType !== 'Literal';
  return isSubject && predicate.termType === 'NamedNode' && (object.termType !== 'Quad' || isWellFormed(object, isRdfStar)) &&
    graph.termType !== 'Literal' && graph.termType !== 'Quad';
}
