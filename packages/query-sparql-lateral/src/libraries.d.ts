// Types for the libraries that have none of their own.
declare module 'negotiate' {
  /**
   * Rates each variant for a request. `qt` is the quality that `Accept` gives its type. `qts` is 4 if `Accept` names the type, 3 if it
   * names its group, as in `text/*`, and less for any other wildcard.
   */
  export function choose<Variant extends { type: string }>(variants: Variant[], request: object): (Variant & { qt: number; qts: number })[];
}

declare module 'wrap-ansi' {
  /** Breaks a text into lines of a width in a terminal's columns. With `hard`, a longer word is broken too. */
  export default function wrapAnsi(text: string, width: number, options: { hard: boolean }): string;
}
