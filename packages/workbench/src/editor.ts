// The CodeMirror editors for the query and the data: highlighting, completion and error marks.
import type { Completion, CompletionContext, CompletionResult } from '@codemirror/autocomplete';
import { StreamLanguage, type StringStream } from '@codemirror/language';
import { linter, lintGutter } from '@codemirror/lint';
import { type Extension, Prec } from '@codemirror/state';
import { keymap } from '@codemirror/view';
import { prefixesOf } from '@comunica-lateral/algebra-lateral/internal';
import { FUNCTIONS, KEYWORDS } from '@comunica-lateral/query-sparql-lateral/lib/keywords';
import { basicSetup, EditorView } from 'codemirror';
import type { Finding } from './messages';

const COMMON_PREFIXES = {
  rdf: 'http://www.w3.org/1999/02/22-rdf-syntax-ns#',
  rdfs: 'http://www.w3.org/2000/01/rdf-schema#',
  owl: 'http://www.w3.org/2002/07/owl#',
  xsd: 'http://www.w3.org/2001/XMLSchema#',
  skos: 'http://www.w3.org/2004/02/skos/core#',
  schema: 'http://schema.org/',
  wd: 'http://www.wikidata.org/entity/',
  wdt: 'http://www.wikidata.org/prop/direct/',
};
const HIGHLIGHTED_WORDS = new Set([...KEYWORDS, ...FUNCTIONS, 'a', '@prefix', '@base'].map(word => word.toUpperCase()));
const TOKEN_STYLES: [RegExp, string][] = [
  [/^#.*/u, 'comment'],
  [/^<[^\s<>"]*>/u, 'className'],
  [/^(["'])(?:\\.|(?!\1)[^\\])*\1?(?:@[\w-]+)?/u, 'string'],
  [/^[?$][\p{L}\p{N}_]+/u, 'variableName.definition'],
  [/^(?:[\p{L}_][\p{L}\p{N}_.-]*)?:(?:[\p{L}\p{N}_.:%-]*[\p{L}\p{N}_-])?/u, 'typeName'],
  [/^(?:\d*\.?\d+(?:e[+-]?\d+)?|true\b|false\b)/iu, 'number'],
];

/** Reads one token and gives its style. `state.quotes` is the delimiter of the long string that the stream is in, if any. */
function readToken(stream: StringStream, state: { quotes?: string }): string | null {
  state.quotes ??= (stream.match(/^(?:"""|''')/u) as RegExpMatchArray | null)?.[0];
  if (state.quotes) {
    while (!stream.eol() && state.quotes) {
      if (stream.match(state.quotes)) {
        state.quotes = undefined;
      } else if (!stream.match(/^\\?./u)) {
        stream.next();
      }
    }
    return 'string';
  }
  const style = TOKEN_STYLES.find(([pattern]) => stream.match(pattern))?.[1];
  if (style) {
    return style;
  }
  const word = stream.match(/^(?:@?\w+|.)/u) ? stream.current() : stream.next() ?? '';
  return HIGHLIGHTED_WORDS.has(word.toUpperCase()) ? 'keyword' : null;
}

/** One language serves both editors, because Turtle's tokens are among SPARQL's. */
const LANGUAGE = StreamLanguage.define({ token: readToken, startState: () => ({}), languageData: { commentTokens: { line: '#' } } });

/** The completion for a prefix. Choosing a prefix that the query has not declared also adds its PREFIX line. */
function prefixOption(name: string, iri: string, isDeclared: boolean): Completion {
  const label = `${name}:`;
  return {
    label,
    detail: iri,
    type: 'namespace',
    apply(view, _completion, from, to): void {
      const isDeclaring = /\bPREFIX\s+$/iu.test(view.state.sliceDoc(0, from));
      const line = isDeclared || isDeclaring ? '' : `PREFIX ${label} <${iri}>\n`;
      const insert = isDeclaring ? `${label} <${iri}>` : label;
      const anchor = line.length + from + insert.length;
      view.dispatch({ changes: [{ from: 0, insert: line }, { from, to, insert }], selection: { anchor } });
    },
  };
}

function complete(context: CompletionContext, dataPrefixes: Record<string, string>): CompletionResult | null {
  const word = context.matchBefore(/[?$:#"<]?[\w]*/u)!;
  if ((word.from === word.to && !context.explicit) || /^[:#"<\d]/u.test(word.text)) {
    return null;
  }
  const others = context.state.sliceDoc(0, word.from) + context.state.sliceDoc(word.to);
  if (/^[?$]/u.test(word.text)) {
    const names = new Set([...others.matchAll(/[?$]([\p{L}\p{N}_]+)/gu)].map(([, name]) => word.text[0] + name));
    return { from: word.from, options: [...names].map(label => ({ label, type: 'variable' })) };
  }
  const declared = prefixesOf(others);
  const prefixes = Object.entries({ ...COMMON_PREFIXES, ...dataPrefixes, ...declared });
  // The keyword `a` opens no completions, so that Enter after it still starts a new line.
  return word.text === 'a' && !context.explicit ? null : {
    from: word.from,
    options: [
      ...KEYWORDS.map(label => ({ label, type: 'keyword', boost: 1 })),
      ...FUNCTIONS.map(label => ({ label, type: 'function' })),
      ...prefixes.map(([name, iri]) => prefixOption(name, iri, Object.hasOwn(declared, name))),
    ],
  };
}

/** The extensions that only the query's editor has: completion, and marks for errors and warnings. */
export function queryTools(check: (query: string) => Promise<Finding[]>, dataPrefixes: () => Record<string, string>): Extension {
  return [
    LANGUAGE.data.of({ autocomplete: (context: CompletionContext) => complete(context, dataPrefixes()) }),
    linter(view => check(view.state.doc.toString()), { delay: 300 }),
    lintGutter(),
  ];
}

export class Editor {
  private readonly view: EditorView;

  public constructor(parent: HTMLElement, label: string, onChange: () => void, tools: Extension = []) {
    const extensions = [
      basicSetup,
      LANGUAGE,
      tools,
      EditorView.lineWrapping,
      // The page runs the query on this key, so the editor must not add a line.
      Prec.highest(keymap.of([{ key: 'Mod-Enter', run: (): boolean => true }])),
      // The page takes a dropped file as its source, so the editor must not insert the file's text.
      EditorView.domEventHandlers({ drop: event => Boolean(event.dataTransfer?.files.length) }),
      EditorView.contentAttributes.of({ 'aria-label': label }),
      EditorView.updateListener.of(({ docChanged }) => docChanged && onChange()),
    ];
    this.view = new EditorView({ parent, extensions });
  }

  public get text(): string {
    return this.view.state.doc.toString();
  }

  public set text(insert: string) {
    this.view.dispatch({ changes: { from: 0, to: this.view.state.doc.length, insert } });
  }
}
