// Translates the regular expressions of XPath (Functions and Operators 5.6.1), which REGEX and REPLACE use, to JavaScript's.

/** The characters with which an XML name can start. */
const NAME_START = String.raw`:A-Z_a-z\xC0-\xD6\xD8-\xF6\xF8-\u02FF\u0370-\u037D\u037F-\u1FFF` +
  String.raw`\u200C-\u200D\u2070-\u218F\u2C00-\u2FEF\u3001-\uD7FF\uF900-\uFDCF\uFDF0-\uFFFD\u{10000}-\u{EFFFF}`;

/** The characters that escapes such as `\d` match. XPath's `\w` lacks the underscore, but we add it, as Jena and Oxigraph do. */
const CLASS_ESCAPES: Record<string, string> = {
  d: String.raw`\p{Nd}`,
  s: String.raw` \t\n\r`,
  w: String.raw`\p{L}\p{M}\p{N}\p{S}_`,
  i: NAME_START,
  c: String.raw`${NAME_START}\-.0-9\xB7\u0300-\u036F\u203F-\u2040`,
};

/** An escape that matches exactly this character, inside or outside a class. */
function escapeLiteral(character: string): string {
  return `\\u{${character.codePointAt(0)!.toString(16)}}`;
}

/** Translates one pattern. The flags `s`, `m` and `x` are compiled into it, since JavaScript defines them differently or not at all. */
class RegexTranslator {
  private position = 0;

  public constructor(private readonly characters: string[], private readonly flags: string) {}

  public pattern(): string {
    const [dotAll, multiline, ignoreSpace] = [...'smx'].map(flag => this.flags.includes(flag));
    let text = '';
    for (let next = this.take(); next !== undefined; next = this.take()) {
      if (next === '\\') {
        text += this.escape(ignoreSpace);
      } else if (next === '[') {
        text += this.characterClass();
      } else if (next === '.') {
        text += dotAll ? '[^]' : String.raw`[^\n\r]`;
      } else if (next === '^' && multiline) {
        text += String.raw`(?<=^|\n(?!$))`;
      } else if (next === '$' && multiline) {
        text += String.raw`(?=$|\n)`;
      } else if (!ignoreSpace || !' \t\n\r'.includes(next)) {
        text += next;
      }
    }
    return text;
  }

  private take(): string | undefined {
    return this.characters[this.position++];
  }

  /** Translates what follows a backslash. The result is one escape, or a class in brackets. */
  private escape(ignoreSpace: boolean): string {
    let next = this.take();
    while (ignoreSpace && next && ' \t\n\r'.includes(next)) {
      next = this.take();
    }
    if (next === undefined) {
      throw new SyntaxError('The pattern ends in a backslash');
    }
    const members = CLASS_ESCAPES[next.toLowerCase()];
    if (members) {
      return `[${next === next.toLowerCase() ? '' : '^'}${members}]`;
    }
    if (next === 'p' || next === 'P') {
      const end = this.characters.indexOf('}', this.position) + 1 || this.characters.length;
      const name = this.characters.slice(this.position, this.position = end).join('');
      // JavaScript has no Unicode blocks, such as `\p{IsGreek}`. The script of the same name is the closest match.
      return name === '{IsBasicLatin}' ? `\\${next}{ASCII}` : `\\${next}${name.replace(/^\{Is/u, '{Script=')}`;
    }
    return /[a-z\d]/iu.test(next) ? `\\${next}` : escapeLiteral(next);
  }

  /**
   * Translates what follows a `[`. An XPath class may contain negated classes, as in `[\D5]`, and end in a subtraction, as in
   * `[a-z-[aeiou]]`. A JavaScript class cannot, so the result is a group with alternatives and lookaheads.
   */
  private characterClass(): string {
    const negated = this.characters[this.position] === '^' && Boolean(this.take());
    const options: string[] = [];
    let members = '';
    let subtraction = '';
    for (let next = this.take(); next !== ']'; next = this.take()) {
      if (next === undefined) {
        throw new SyntaxError('A character class has no end');
      }
      const part = next === '\\' ? this.escape(false) : next === '-' ? next : escapeLiteral(next);
      if (next === '-' && this.characters[this.position] === '[') {
        this.take();
        subtraction = `(?!${this.characterClass()})`;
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
    return `(?:${subtraction}${negated ? `(?!${any})[^]` : `(?:${any})`})`;
  }
}

const MAX_CACHED_PATTERNS = 1_000;

/**
 * Makes a caching compiler of XPath patterns, which returns `undefined` for an invalid pattern or invalid flags.
 * @param global Whether the expressions get the `g` flag, which REPLACE needs.
 */
export function createRegexOf(global: boolean): (pattern: string, flags: string) => RegExp | undefined {
  const cache = new Map<string, RegExp | undefined>();
  function compile(pattern: string, flags: string): RegExp | undefined {
    try {
      const source = flags.includes('q') ? [...pattern].map(escapeLiteral).join('') : new RegexTranslator([...pattern], flags).pattern();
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
    if (!cache.has(key)) {
      if (cache.size === MAX_CACHED_PATTERNS) {
        cache.clear();
      }
      cache.set(key, compile(pattern, flags));
    }
    return cache.get(key);
  };
}
