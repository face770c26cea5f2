import { build, isWritable } from '@comunica-lateral/algebra-lateral/internal';
import type * as RDF from '@rdfjs/types';
import { Atom } from '../../rows/atom';
import { nextNumber } from '../../rows/blank-nodes';
import { FAILED, FALSE, type Outcome, TRUE } from '../outcome';
import type { Apply } from '../semantics';
import type { ValueOf } from './parse';
import { plain } from './strings';
import { isNumeric, Kind } from './value';

const NEEDS_LANGUAGE = /^http:\/\/www\.w3\.org\/1999\/02\/22-rdf-syntax-ns#(?:langString|dirLangString)$/u;

/** An ill-formed literal has its parts like any other. */
function ofLiteral(read: (literal: RDF.Literal) => Atom): Apply {
  return ([{ term }]) => term.termType === 'Literal' ? read(term) : FAILED;
}

/** The functions on terms that Comunica gets wrong, or that would need its evaluator. `hostOf` gives one of its own. */
export function termFunctions(valueOf: ValueOf, hostOf: (name: string) => Apply): Record<string, Apply> {
  /** Comunica makes an IRI or a language tag of any string. */
  const checked = (name: string): Apply => (args) => {
    const made = args[0].term.termType === 'NamedNode' && args.length === 1 ? args[0] : hostOf(name)(args);
    return made instanceof Atom && made !== args[0] && !isWritable(made.term) ? FAILED : made;
  };
  return {
    sameterm: ([a, b]) => a.isSame(b) ? TRUE : FALSE,
    isnumeric: ([atom]) => isNumeric(valueOf(atom)) ? TRUE : FALSE,
    lang: ofLiteral(({ language }) => plain(language)),
    langdir: ofLiteral(({ direction }) => plain(direction ?? '')),
    datatype: ofLiteral(({ datatype }) => new Atom(datatype)),
    iri: checked('iri'),
    uri: checked('uri'),
    // Comunica 4 takes an empty tag, which leaves a string with the datatype of one that has a language.
    strlang: args => args[1].term.value === '' ? FAILED : checked('strlang')(args),
    strlangdir: checked('strlangdir'),
    strdt: ([text, { term }]) => valueOf(text).kind === Kind.String && term.termType === 'NamedNode' && !NEEDS_LANGUAGE.test(term.value) ?
      new Atom(build.DF.literal(text.term.value, term)) :
      FAILED,
    bnode([label]): Outcome {
      // It is marked as Comunica marks it, for BIND to make it differ between solutions.
      const node = build.DF.blankNode(label ? `named_${label.term.value}` : `fresh_${nextNumber()}`);
      return label && valueOf(label).kind !== Kind.String ? FAILED : new Atom(Object.assign(node, { singleBindingsScope: true }));
    },
  };
}
