import { build, isWritable } from '@comunica-lateral/algebra-lateral/internal';
import type * as RDF from '@rdfjs/types';
import { nextNumber } from '../../rows/blank-nodes';
import { RowTerm } from '../../rows/row-term';
import { FAILED, FALSE, type Outcome, type SparqlFunction, TRUE } from '../outcome';
import type { ValueOf } from './parse';
import { stringTerm } from './strings';
import { isNumeric, Kind } from './value';

const NEEDS_LANGUAGE = /^http:\/\/www\.w3\.org\/1999\/02\/22-rdf-syntax-ns#(?:langString|dirLangString)$/u;

/** An ill-formed literal has its parts like any other. */
function ofLiteral(read: (literal: RDF.Literal) => RowTerm): SparqlFunction {
  return ([{ term }]) => term.termType === 'Literal' ? read(term) : FAILED;
}

/** The functions on terms that Comunica gets wrong, or that would need its evaluator. `hostOf` gives one of its own. */
export function termFunctions(valueOf: ValueOf, hostOf: (name: string) => SparqlFunction): Record<string, SparqlFunction> {
  /** Comunica makes an IRI or a language tag of any string. */
  const checked = (name: string): SparqlFunction => (args) => {
    const made = args[0].term.termType === 'NamedNode' && args.length === 1 ? args[0] : hostOf(name)(args);
    return made instanceof RowTerm && made !== args[0] && !isWritable(made.term) ? FAILED : made;
  };
  return {
    sameterm: ([a, b]) => a.isSame(b) ? TRUE : FALSE,
    isnumeric: ([rowTerm]) => isNumeric(valueOf(rowTerm)) ? TRUE : FALSE,
    lang: ofLiteral(({ language }) => stringTerm(language)),
    langdir: ofLiteral(({ direction }) => stringTerm(direction ?? '')),
    datatype: ofLiteral(({ datatype }) => new RowTerm(datatype)),
    iri: checked('iri'),
    uri: checked('uri'),
    // Comunica 4 takes an empty tag, which leaves a string with the datatype of one that has a language.
    strlang: args => args[1].term.value === '' ? FAILED : checked('strlang')(args),
    strlangdir: checked('strlangdir'),
    strdt: ([text, { term }]) => valueOf(text).kind === Kind.String && term.termType === 'NamedNode' && !NEEDS_LANGUAGE.test(term.value) ?
      new RowTerm(build.DF.literal(text.term.value, term)) :
      FAILED,
    bnode([label]): Outcome {
      // It is marked as Comunica marks it, for BIND to make it differ between solutions.
      const node = build.DF.blankNode(label ? `named_${label.term.value}` : `fresh_${nextNumber()}`);
      return label && valueOf(label).kind !== Kind.String ? FAILED : new RowTerm(Object.assign(node, { singleBindingsScope: true }));
    },
  };
}
