// Types for the content negotiation library, which has none of its own.
declare module 'negotiate' {
  /** Rates each variant for a request. `q` is its quality, and `qts` is above 2 if the request names its type without a wildcard. */
  export function choose(variants: { type: string; quality: number }[], request: object): { type: string; q: number; qts: number }[];
}
