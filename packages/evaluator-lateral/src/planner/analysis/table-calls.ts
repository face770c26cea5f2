// Reads the calls of table functions out of triple patterns and paths.
import {
  ANONYMOUS, build, currentIri, displayName, isAnonymous, NAMESPACES, type Operation, type Path, type PathSymbol, pathToPatterns,
  type Pattern, predicateIrisOf, TABLE_FUNCTIONS, type TableCall,
} from '@comunica-lateral/algebra-lateral/internal';
import type * as RDF from '@rdfjs/types';
import { nextNumber } from '../../rows/blank-nodes';
import { FIRST, NIL, REST } from '../../sources/lists';

/** Which predicates are table functions. */
export interface TableNames {
  isCalled: (iri: string) => boolean;
  isUsers: (iri: string) => boolean;
}

/** The members of a list that the query writes as `( … )`, and the patterns that spell it. It is `undefined` for any other term. */
function writtenList(head: RDF.Term, bySubject: Map<string, Pattern[]>): { members: RDF.Term[]; patterns: Set<Pattern> } | undefined {
  const [members, patterns] = [[] as RDF.Term[], new Set<Pattern>()];
  for (let cell = head; !cell.equals(NIL);) {
    const own = cell.termType === 'Variable' && isAnonymous(cell.value) ? bySubject.get(cell.value) : undefined;
    const [first, rest] = [FIRST, REST].map(iri => own?.find(({ predicate }) => predicate.equals(iri)));
    if (!first || !rest || patterns.has(first)) {
      return undefined;
    }
    members.push(first.object);
    patterns.add(first).add(rest);
    cell = rest.object;
  }
  return { members, patterns };
}

/** Replaces the patterns that call a table function by its call, and drops those that spell its lists of arguments. */
export function patternsToCalls(operands: Operation[], { isCalled, isUsers }: TableNames): Operation[] {
  const bySubject = new Map<string, Pattern[]>();
  for (const each of operands.filter(operand => operand.type === 'pattern')) {
    (bySubject.get(each.subject.value) ?? bySubject.set(each.subject.value, []).get(each.subject.value)!).push(each);
  }
  const spelling = new Set<Operation>();
  function termsOf(side: RDF.Term): RDF.Term[] {
    const list = writtenList(side, bySubject);
    list?.patterns.forEach(each => spelling.add(each));
    return list?.members ?? [side];
  }
  function toCall({ subject, predicate, object, graph }: Pattern): Operation {
    const name = predicate as RDF.NamedNode;
    const signature = isUsers(name.value) ? undefined : TABLE_FUNCTIONS.get(currentIri(name.value))!;
    const [least, most] = signature?.objects ?? [0, Number.POSITIVE_INFINITY];
    const objects = most === 1 ? [object] : termsOf(object);
    if (signature && writtenList(subject, bySubject)?.members.length) {
      throw new Error(`${displayName(name.value)} takes no written list on its left. Write ${signature.usage}, or give a table by VALUES.`);
    }
    if (signature && (objects.length < least || objects.length > most)) {
      throw new Error(`${displayName(name.value)} has the wrong arguments. Write ${signature.usage}.`);
    }
    const call: TableCall = { type: 'tablecall', name, subject: signature ? [subject] : termsOf(subject), object: objects, graph, signature };
    return graph.termType === 'Variable' ? { type: 'graph', name: graph, input: { ...call, graph: build.DF.defaultGraph() } } : call;
  }
  const isCall = (each: Operation): each is Pattern =>
    each.type === 'pattern' && each.predicate.termType === 'NamedNode' && isCalled(each.predicate.value);
  return operands.map(each => isCall(each) ? toCall(each) : each).filter(each => !spelling.has(each));
}

/** Below `*`, `+` or `?` there is no place for a call, so `list:member` becomes `rdf:rest* / rdf:first`. */
function withRestAndFirst(path: PathSymbol, names: TableNames): PathSymbol {
  if (path.type === 'link' && names.isCalled(path.iri.value)) {
    if (currentIri(path.iri.value) !== `${NAMESPACES.list}member` || names.isUsers(path.iri.value)) {
      throw new Error(`${displayName(path.iri.value)} is a table function, and cannot stand below *, + or ? in a path.`);
    }
    return { type: 'seq', input: [{ type: 'ZeroOrMorePath', path: { type: 'link', iri: REST } }, { type: 'link', iri: FIRST }] };
  }
  if ('input' in path) {
    return { ...path, input: path.input.map(each => withRestAndFirst(each, names)) };
  }
  return 'path' in path ? { ...path, path: withRestAndFirst(path.path, names) } : path;
}

/** Writes out a path that has a table function among its steps, such as `:steps/list:member`. Any other path stays as it is. */
export function expandPath(path: Path, names: TableNames): Operation {
  if (!predicateIrisOf(path).some(names.isCalled)) {
    return path;
  }
  const written = pathToPatterns(path, hint => build.DF.variable(`${ANONYMOUS}${hint}${nextNumber()}`));
  return written.type === 'path' ? { ...written, predicate: withRestAndFirst(written.predicate, names) } : written;
}
