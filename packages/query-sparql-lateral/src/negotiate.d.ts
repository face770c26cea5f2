declare module 'negotiate' {
  /** Each variant with its quality for a request, and `qts`, which is above 2 if the request names its type in full. */
  export function choose(variants: { type: string; quality: number }[], request: object): { type: string; q: number; qts: number }[];
}
