import {
  allVariables, build, functionNameOf, mapChildren, mapExpressions, type Operation, type Path, type PathSymbol, type Renamed,
  withLegalNames,
} from '@comunica-lateral/algebra-lateral/internal';
import type * as RDF from '@rdfjs/types';

type Fresh = (hint: string) => RDF.Variable;

function hasChoice(path: PathSymbol): boolean {
  return path.type === 'alt' || path.type === 'nps' || (path.type === 'seq' && path.input.some(hasChoice)) ||
    (path.type === 'inv' && hasChoice(path.path));
}

/** Some servers give a match of `:p|:q` or `!:p` once, though two properties have it. They get the same as patterns. */
function spellOut(path: Path, fresh: Fresh): Operation {
  const { subject, predicate, object, graph } = path;
  const between = (from: RDF.Term, step: PathSymbol, to: RDF.Term): Operation => spellOut({ ...path, subject: from, predicate: step, object: to }, fresh);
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

/** An operation as it is sent. Blank node labels may not repeat across a request's branches, and NOW is one instant across all requests. */
export function toPortable(root: Operation, now: RDF.Literal): Renamed {
  const fresh = build.freshVariables(allVariables(root));
  const walk = (operation: Operation): Operation => operation.type === 'path' && hasChoice(operation.predicate) ?
    spellOut(operation, fresh) :
    mapExpressions(mapChildren(operation, walk), part => functionNameOf(part) === 'now' ? build.term(now) : undefined);
  return withLegalNames(walk(root));
}
