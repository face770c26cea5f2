// Turns the solutions of a CONSTRUCT into quads, several times as fast as Comunica's actor, which makes a stream for each solution.
import type { Pattern } from '@comunica-lateral/algebra-lateral/internal';
import { flatMap } from '@comunica-lateral/evaluator-lateral/lib/rows/pausable';
import { PausableStream, readStream } from '@comunica-lateral/evaluator-lateral/lib/rows/streams';
import type { BindingsStream } from '@comunica/types';
import type * as RDF from '@rdfjs/types';
import type { AsyncIterator } from 'asynciterator';

/** The quads of a template for each solution, without those that have an unbound variable. Each solution gets blank nodes of its own. */
export function instantiate(template: Pattern[], solutions: BindingsStream, factory: RDF.DataFactory): AsyncIterator<RDF.Quad> {
  let count = 0;

  function termOf(term: RDF.Term, bindings: RDF.Bindings): RDF.Term | undefined {
    switch (term.termType) {
      case 'Variable':
        return bindings.get(term);
      case 'BlankNode':
        return factory.blankNode(`${term.value}${count}`);
      default:
        return term.termType === 'Quad' ? quadOf(term, bindings) : term;
    }
  }

  function quadOf(pattern: Pattern | RDF.BaseQuad, bindings: RDF.Bindings): RDF.Quad | undefined {
    const terms = [pattern.subject, pattern.predicate, pattern.object, pattern.graph].map(term => termOf(term, bindings));
    return terms.includes(undefined) ? undefined : factory.quad(...terms as Parameters<typeof factory.quad>);
  }

  const quads = flatMap(readStream<RDF.Bindings>(solutions), (bindings) => {
    const found = template.map(pattern => quadOf(pattern, bindings)).filter(quad => quad !== undefined);
    count++;
    return found;
  });
  return new PausableStream(quads, () => solutions.destroy());
}
