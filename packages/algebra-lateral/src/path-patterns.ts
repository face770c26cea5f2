// Rewrites a property path as triple patterns.
import type * as RDF from '@rdfjs/types';
import type { Operation, Path, PathSymbol } from './algebra';
import * as build from './build';

/** Writes out the sequences, alternatives, inverses and negated sets of a path. A part with `*`, `+` or `?` stays a path. */
export function pathToPatterns(path: Path, fresh: (hint: string) => RDF.Variable): Operation {
  const { subject, predicate, object, graph } = path;
  const between = (from: RDF.Term, step: PathSymbol, to: RDF.Term): Operation =>
    pathToPatterns({ ...path, subject: from, predicate: step, object: to }, fresh);
  switch (predicate.type) {
    case 'link':
      return { type: 'bgp', patterns: [build.pattern(subject, predicate.iri, object, graph)] };
    case 'inv':
      return between(object, predicate.path, subject);
    case 'alt':
      return { type: 'union', input: predicate.input.map(option => between(subject, option, object)) };
    case 'seq': {
      const stops = [subject, ...predicate.input.slice(1).map(() => fresh('stop')), object];
      return build.join(...predicate.input.map((step, position) => between(stops[position], step, stops[position + 1])));
    }
    case 'nps': {
      const verb = fresh('verb');
      const isOther = build.operator('notin', ...[verb, ...predicate.iris].map(build.term));
      return build.filter({ type: 'bgp', patterns: [build.pattern(subject, verb, object, graph)] }, isOther);
    }
    default:
      return path;
  }
}
