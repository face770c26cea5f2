// Translates the regular expressions of XPath (Functions and Operators 5.6.1), which REGEX and REPLACE use, to JavaScript's.
// No library does that. `xspattern` has a matcher of its own, which gives no groups for REPLACE, so it only supplies the Unicode blocks.
import { compile as compileXsd } from 'xspattern';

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

/** Each Unicode block starts and ends at a multiple of this. */
const BLOCK_ALIGNMENT = 16;
const END_OF_BASIC_PLANE = 0x1_0000;
const END_OF_UNICODE = 0x11_0000;

/** The members of a Unicode block such as `IsGreek`, as a range for a class. It is `undefined` if no block has that name. */
function rangeOfBlock(name: string): string | undefined {
  let isMember: (character: string) => boolean;
  try {
    isMember = compileXsd(`\\p{${name}}`, { language: 'xpath' });
  } catch {
    return undefined;
  }
  const starts: number[] = [];
  for (let at = 0; at < (starts[0] < END_OF_BASIC_PLANE ? END_OF_BASIC_PLANE : END_OF_UNICODE); at += BLOCK_ALIGNMENT) {
    if (isMember(String.fromCodePoint(at))) {
      starts.push(at);
    }
  }
  return [starts[0], starts.at(-1)! + BLOCK_ALIGNMENT - 1].map(code => escapeLiteral(String.fromCodePoint(code))).join('-');
}

/** What follows the backslash in JavaScript's escapes for a character by its number, which we accept too. */
const NUMERIC_ESCAPE = /^(?:x[\da-fA-F]{2}|u[dD][89abAB][\da-fA-F]{2}\\u[\da-fA-F]{4}|u[\da-fA-F]{4}|u\{[\da-fA-F]+\})/u;
const MAX_ESCAPE_LENGTH = 16;

/** Translates one pattern. The flags `s`, `m` and `x` are compiled into it, since JavaScript defines them differently or not at all. */
class RegexTranslator {
  private position = 0;
  /** The number of capturing groups that have been opened so far. */
  private groups = 0;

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
        this.groups += Number(next === '(' && !/^\?(?!<[^=!])/u.test(this.ahead()));
        text += next;
      }
    }
    return text;
  }

  private take(): string | undefined {
    return this.characters[this.position++];
  }

  /** The next few characters. */
  private ahead(): string {
    return this.characters.slice(this.position, this.position + MAX_ESCAPE_LENGTH).join('');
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
      return this.property(next === 'P');
    }
    const [numeric] = NUMERIC_ESCAPE.exec(next + this.ahead()) ?? [];
    if (numeric) {
      this.position += numeric.length - 1;
      return `\\${numeric}`;
    }
    if (/[1-9]/u.test(next)) {
      // After fewer than 12 groups, `\12` is a reference to group 1, followed by a 2.
      while (/^\d/u.test(this.ahead()) && Number(next + this.ahead()[0]) <= this.groups) {
        next += this.take()!;
      }
      return `(?:\\${next})`;
    }
    return /[a-z\d]/iu.test(next) ? `\\${next}` : escapeLiteral(next);
  }

  /** Translates what follows `\p` or `\P`. A name such as `IsHan`, which no block has, is that of a script, as in Jena. */
  private property(isNegated: boolean): string {
    const end = this.characters.indexOf('}', this.position) + 1 || this.characters.length;
    const braced = this.characters.slice(this.position, this.position = end).join('');
    const block = /^\{Is[\w-]+\}$/u.test(braced) ? rangeOfBlock(braced.slice(1, -1)) : undefined;
    return `[${isNegated ? '^' : ''}${block ?? `\\p${braced.replace(/^\{Is/u, '{Script=')}`}]`;
  }

  /** Translates one member of a class: a character, or an escape such as `\d`, whose translation starts with a bracket. */
  private classMember(): string {
    const next = this.take();
    const member = next === '\\' ? this.escape(false) : next && escapeLiteral(next);
    if (member === undefined || member.startsWith('(')) {
      throw new SyntaxError('A character class has no end, or has a back-reference');
    }
    return member;
  }

  /**
   * Translates what follows a `[`. An XPath class may contain negated classes, as in `[\D5]`, and end in a subtraction, as in
   * `[a-z-[aeiou]]`. A JavaScript class cannot, so such a one becomes a group with alternatives and lookaheads.
   * A `-` that does not stand between two characters, as in `[\w-.]`, is itself a member.
   */
  private characterClass(): string {
    const negated = this.ahead().startsWith('^') && Boolean(this.take());
    const negatedClasses: string[] = [];
    let members = '';
    const add = (member: string): unknown =>
      member.startsWith('[^') ? negatedClasses.push(member) : members += member.startsWith('[') ? member.slice(1, -1) : member;
    while (!/^(?:\]|-\[)/u.test(this.ahead())) {
      const first = this.classMember();
      const last = !first.startsWith('[') && /^-[^[\]]/u.test(this.ahead()) && this.take() && this.classMember();
      (!last ? [first] : last.startsWith('[') ? [first, escapeLiteral('-'), last] : [`${first}-${last}`]).forEach(add);
    }
    const subtraction = this.ahead().startsWith('-') && this.take() && this.take() ? `(?!${this.characterClass()})` : '';
    if (this.take() !== ']' || (!members && negatedClasses.length === 0)) {
      throw new SyntaxError('A character class is empty, or goes on after a subtraction');
    }
    if (!subtraction && negatedClasses.length === 0) {
      return `[${negated ? '^' : ''}${members}]`;
    }
    const any = [...negatedClasses, `[${members}]`].join('|');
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
