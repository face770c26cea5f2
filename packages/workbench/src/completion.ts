// Completion in the query's editor: keywords, functions, variables, prefixes, and the classes and properties of the source.
import type { Completion, CompletionContext, CompletionResult } from '@codemirror/autocomplete';
import { syntaxTree } from '@codemirror/language';
import { NAMESPACES, PERCENTILE, prefixesOf, shortName, STATISTICS, TABLE_FUNCTIONS } from '@comunica-lateral/algebra-lateral/internal';
import { LIBRARY } from '@comunica-lateral/evaluator-lateral/lib/values/library/library';
import { FUNCTIONS, KEYWORDS } from '@comunica-lateral/query-sparql-lateral/lib/keywords';
import { printable } from '@comunica-lateral/results-lateral/lib/printable';
import type { Summary, Usage } from './messages';

export const COMMON_PREFIXES = {
  rdf: 'http://www.w3.org/1999/02/22-rdf-syntax-ns#',
  rdfs: 'http://www.w3.org/2000/01/rdf-schema#',
  owl: 'http://www.w3.org/2002/07/owl#',
  xsd: 'http://www.w3.org/2001/XMLSchema#',
  skos: 'http://www.w3.org/2004/02/skos/core#',
  schema: 'http://schema.org/',
  wd: 'http://www.wikidata.org/entity/',
  wdt: 'http://www.wikidata.org/prop/direct/',
  ...NAMESPACES,
};
/** The IRIs of the engine's own functions, each with what it is. */
const OWN_IRIS = [
  ...[...LIBRARY.keys()].map(iri => [iri, 'function']),
  ...[...STATISTICS.map(name => NAMESPACES.agg + name), PERCENTILE].map(iri => [iri, 'aggregate']),
  ...[...TABLE_FUNCTIONS.keys()].map(iri => [iri, 'table function']),
];
/** The text before a place at which a class is expected. */
const BEFORE_CLASS = /(?:(?<![\w?$:])a|:type|#type>|:subClassOf[*+]?)\s+$/u;
/** An IRI that can be written into a query as it is. */
const WRITABLE_IRI = /^[^\s<>"{}|^`\\]*$/u;

interface Prefixes {
  all: Record<string, string>;
  declared: Record<string, string>;
}

/** A completion that inserts a prefix or a prefixed name. If the query has not declared that prefix, it also adds the PREFIX line. */
function declaring(option: Completion, { all, declared }: Prefixes): Completion {
  const name = option.label.split(':')[0];
  return option.label.startsWith('<') ? option : {
    ...option,
    apply(view, _completion, from, to): void {
      const isDeclaring = option.type === 'namespace' && /\bPREFIX\s+$/iu.test(view.state.sliceDoc(0, from));
      const line = isDeclaring || Object.hasOwn(declared, name) ? '' : `PREFIX ${name}: <${all[name]}>\n`;
      const insert = isDeclaring ? `${name}: <${all[name]}>` : option.label;
      const anchor = line.length + from + insert.length;
      view.dispatch({ changes: [{ from: 0, insert: line }, { from, to, insert }], selection: { anchor }, userEvent: 'input.complete' });
    },
  };
}

function nameOf(iri: string, prefixes: Prefixes, isFull: boolean): string {
  const ownName = shortName(iri, prefixes.declared);
  return isFull ? `<${iri}>` : ownName.startsWith('<') ? shortName(iri, prefixes.all) : ownName;
}

function termOptions(usages: Usage[], kind: 'class' | 'property', prefixes: Prefixes, isFull: boolean): Completion[] {
  return usages.filter(({ iri }) => WRITABLE_IRI.test(iri) && printable(iri) === iri).map(({ iri, count }) => {
    const label = nameOf(iri, prefixes, isFull);
    return declaring({ label, type: kind, detail: `${kind}, ${count.toLocaleString('en')}×`, boost: Math.log10(count) }, prefixes);
  });
}

/** @param summaryOf Gives what is known of the source. It may only fetch that from a remote source if the user has asked. */
export async function complete(
  context: CompletionContext,
  summaryOf: (isAsked: boolean) => Promise<Summary | undefined>,
): Promise<CompletionResult | null> {
  const word = context.matchBefore(/<[^\s<>?$=]*|[?$]?[\p{L}\p{N}_:-]*/u)!;
  const isInText = ['comment', 'string'].includes(syntaxTree(context.state).resolveInner(context.pos, -1).name);
  // The keyword `a` opens no completions, so that Enter after it still starts a new line.
  if (isInText || /^<?[\d-]/u.test(word.text) || (['', 'a', '<'].includes(word.text) && !context.explicit)) {
    return null;
  }
  const before = context.state.sliceDoc(0, word.from);
  const others = before + context.state.sliceDoc(word.to);
  if (/^[?$]/u.test(word.text)) {
    const names = new Set([...others.matchAll(/[?$]([\p{L}\p{N}_]+)/gu)].map(([, name]) => word.text[0] + name));
    return { from: word.from, options: [...names].map(label => ({ label, type: 'variable' })) };
  }
  const { classes = [], properties = [], prefixes: inData } = await summaryOf(context.explicit) ?? {};
  const declared = prefixesOf(others);
  const prefixes = { all: { ...COMMON_PREFIXES, ...inData, ...declared }, declared };
  const [isFull, wantsClass] = [word.text.startsWith('<'), BEFORE_CLASS.test(before.slice(-100))];
  const terms = /\bPREFIX\s+(?:\S*:\s*)?$/iu.test(before.slice(-100)) ? [] : [
    ...termOptions(classes, 'class', prefixes, isFull),
    ...wantsClass ? [] : termOptions(properties, 'property', prefixes, isFull),
    ...wantsClass || isFull || word.text.startsWith(':') ?
      [] :
      OWN_IRIS.map(([iri, detail]) => declaring({ label: nameOf(iri, prefixes, false), type: 'function', detail, boost: -2 }, prefixes)),
  ];
  if (!context.explicit && terms.some(({ label }) => label === word.text)) {
    return null;
  }
  const words = isFull || word.text.includes(':') ? [] : [
    ...wantsClass ? [] : KEYWORDS.map(label => ({ label, type: 'keyword', boost: 1 })),
    ...wantsClass ? [] : FUNCTIONS.map(label => ({ label, type: 'function' })),
    ...Object.entries(prefixes.all).map(([name, iri]) => declaring({ label: `${name}:`, detail: iri, type: 'namespace', boost: -1 }, prefixes)),
  ];
  return { from: word.from, options: [...terms, ...words] };
}
