// The types of `xspattern`, which its `exports` field does not make reachable.
declare module 'xspattern' {
  export function compile(pattern: string, options?: { language: 'xsd' | 'xpath' }): (text: string) => boolean;
}
