// From the regular expressions of XPath (Functions and Operators 5.6.1) to those of JavaScript.

const NAME_START = String.raw`:A-Z_a-z\xC0-\xD6\xD8-\xF6\xF8-\u02FF\u0370-\u037D\u037F-\u1FFF\u200C-\u200D\u2070-\u218F\u2C00-\u2FEF\u3001-\uD7FF\uF900-\uFDCF\uFDF0-\uFFFD\u{10000}-\u{EFFFF}`;

/** What each escape for many characters matches. XPath's `\w` lacks the underscore, which Jena's and Oxigraph's have. */
const CLASSES: Record<string, string> = {
  d: String.raw`\p{Nd}`,
  s: String.raw` \t\n\r`,
  w: String.raw`\p{L}\p{M}\p{N}\p{S}_`,
  i: NAME_START,
  c: String.raw`${NAME_START}\-.0-9\xB7\u0300-\u036F\u203F-\u2040`,
};

function literal(character: string): string {
  return `\\u{${character.codePointAt(0)!.toString(16)}}`;
}

class Translator {
  private position = 0;

  public constructor(private readonly characters: string[], private readonly flags: string) {}

  public pattern(): string {
    const [dotAll, multiline, spaced] = [...'smx'].map(flag => this.flags.includes(flag));
    let text = '';
    for (let next = this.take(); next !== undefined; next = this.take()) {
      text += next === '\\' ? this.escape(spaced) : next === '[' ? this.characterClass() :
        next === '.' ? dotAll ? '[^]' : String.raw`[^\n\r]` :
        next === '^' && multiline ? String.raw`(?<=^|\n(?!$))` : next === '$' && multiline ? String.raw`(?=$|\n)` :
        spaced && ' \t\n\r'.includes(next) ? '' : next;
    }
    return text;
  }

  private take(): string | undefined {
    return this.characters[this.position++];
  }

  /** Gives one character, or a class in brackets. */
  private escape(spaced: boolean): string {
    let next = this.take();
    while (spaced && next && ' \t\n\r'.includes(next)) {
      next = this.take();
    }
    if (next === undefined) {
      throw new SyntaxError('The pattern ends in a backslash');
    }
    const members = CLASSES[next.toLowerCase()];
    if (members) {
      return `[${next === next.toLowerCase() ? '' : '^'}${members}]`;
    }
    if (next === 'p' || next === 'P') {
      const end = this.characters.indexOf('}', this.position) + 1 || this.characters.length;
      const name = this.characters.slice(this.position, this.position = end).join('');
      // JavaScript has no blocks. A script of the same name is the nearest.
      return name === '{IsBasicLatin}' ? `\\${next}{ASCII}` : `\\${next}${name.replace(/^\{Is/u, '{Script=')}`;
    }
    return /[a-z\d]/iu.test(next) ? `\\${next}` : literal(next);
  }

  /** A class may hold negated classes and end in a subtraction, so it becomes a group. */
  private characterClass(): string {
    const negated = this.characters[this.position] === '^' && Boolean(this.take());
    const options: string[] = [];
    let members = '';
    let without = '';
    for (let next = this.take(); next !== ']'; next = this.take()) {
      if (next === undefined) {
        throw new SyntaxError('A character class has no end');
      }
      const part = next === '\\' ? this.escape(false) : next === '-' ? next : literal(next);
      if (next === '-' && this.characters[this.position] === '[') {
        this.take();
        without = `(?!${this.characterClass()})`;
      } else if (part.startsWith('[')) {
        options.push(part);
      } else {
        members += part;
      }
    }
    if (!members && options.length === 0) {
      throw new SyntaxError('A character class is empty');
    }
    const any = [...options, `[${members}]`].join('|');
    return `(?:${without}${negated ? `(?!${any})[^]` : `(?:${any})`})`;
  }
}

const MAX_KEPT = 1_000;

/** Gives nothing for a bad pattern or bad flags. */
export function createRegexOf(global: boolean): (pattern: string, flags: string) => RegExp | undefined {
  const known = new Map<string, RegExp | undefined>();
  function compile(pattern: string, flags: string): RegExp | undefined {
    try {
      const source = flags.includes('q') ? [...pattern].map(literal).join('') : new Translator([...pattern], flags).pattern();
      return new RegExp(source, `u${flags.includes('i') ? 'i' : ''}${global ? 'g' : ''}`);
    } catch {
      return undefined;
    }
  }
  return (pattern, flags) => {
    if (!/^[smixq]*$/u.test(flags)) {
      return undefined;
    }
    const key = flags ? `${flags}/${pattern}` : `/${pattern}`;
    if (!known.has(key)) {
      if (known.size === MAX_KEPT) {
        known.clear();
      }
      known.set(key, compile(pattern, flags));
    }
    return known.get(key);
  };
}
