/** What survives a reload, and goes into a link. A file does neither. */
export interface State {
  query: string;
  source: string;
  data: string;
  address: string;
}

const KEY = 'comunica-lateral-workbench';
const FIELDS = ['query', 'source', 'data', 'address'];

// Both are kept as URL parameters, so a later release reads them by ignoring what it does not know.

function read(text: string): Partial<State> {
  return Object.fromEntries([...new URLSearchParams(text)].filter(([name]) => FIELDS.includes(name)));
}

export function remember(state: State): void {
  try {
    localStorage.setItem(KEY, new URLSearchParams({ ...state }).toString());
  } catch {
    // Storage may be full or turned off, and the page works without it.
  }
}

export function recall(): Partial<State> {
  try {
    return read(localStorage.getItem(KEY) ?? '');
  } catch {
    return {};
  }
}

/** It is all in the fragment, which no server is sent. */
export function linkTo({ query, source, data, address }: State): string {
  const fields = { query, source, ...source === 'typed' && { data }, ...source === 'endpoint' && { address } };
  return `${location.origin}${location.pathname}#${new URLSearchParams(fields).toString()}`;
}

export function fromLink(): Partial<State> {
  return read(location.hash.slice(1));
}
