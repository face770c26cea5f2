// The CodeMirror editors for the query and the data, with their highlighting.
import type { CompletionSource } from '@codemirror/autocomplete';
import { StreamLanguage, type StringStream } from '@codemirror/language';
import { EditorState, type Extension, Prec } from '@codemirror/state';
import { highlightSpecialChars, keymap } from '@codemirror/view';
import { FUNCTIONS, KEYWORDS } from '@comunica-lateral/query-sparql-lateral/lib/keywords';
import { basicSetup, EditorView } from 'codemirror';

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

export function completing(autocomplete: CompletionSource): Extension {
  return LANGUAGE.data.of({ autocomplete });
}

export class Editor {
  private readonly view: EditorView;
  private readonly extensions: Extension;

  public constructor(parent: HTMLElement, label: string, onChange: () => void, tools: Extension = []) {
    this.extensions = [
      basicSetup,
      LANGUAGE,
      tools,
      EditorView.lineWrapping,
      // CodeMirror shows only some of the bidirectional controls as marks.
      highlightSpecialChars({ addSpecialChars: /[\u202A-\u202E\u2066-\u2069]/u }),
      // The page runs the query on this key, so the editor must not add a line.
      Prec.highest(keymap.of([{ key: 'Mod-Enter', run: (): boolean => true }])),
      // The page takes a dropped file as its source, so the editor must not insert the file's text.
      EditorView.domEventHandlers({ drop: event => Boolean(event.dataTransfer?.files.length) }),
      EditorView.contentAttributes.of({ 'aria-label': label }),
      EditorView.updateListener.of(({ docChanged }) => docChanged && onChange()),
    ];
    this.view = new EditorView({ parent });
  }

  public get text(): string {
    return this.view.state.doc.toString();
  }

  /** Replaces the text, in a way that can be undone. */
  public set text(insert: string) {
    this.view.dispatch({ changes: { from: 0, to: this.view.state.doc.length, insert } });
  }

  /** The text with its selection and its history. Each tab has a state of its own. */
  public get state(): EditorState {
    return this.view.state;
  }

  public set state(state: EditorState) {
    this.view.setState(state);
  }

  public newState(doc: string): EditorState {
    return EditorState.create({ doc, extensions: this.extensions });
  }

  public focus(): void {
    this.view.focus();
  }
}
