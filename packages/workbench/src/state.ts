// Keeps the page's inputs in local storage, and in links for sharing.

/** The inputs of the page that survive a reload and go into a link. A chosen file does neither. */
export interface State {
  query: string;
  source: string;
  data: string;
  address: string;
}

const STORAGE_KEY = 'comunica-lateral-workbench';
const FIELDS = ['query', 'source', 'data', 'address'];

/** Storage and links both hold a state as URL parameters. Unknown parameters are ignored, so one release can read another's. */
function parseState(text: string): Partial<State> {
  return Object.fromEntries([...new URLSearchParams(text)].filter(([name]) => FIELDS.includes(name)));
}

export function saveState(state: State): void {
  try {
    localStorage.setItem(STORAGE_KEY, new URLSearchParams({ ...state }).toString());
  } catch {
    // Storage may be full or turned off, and the page works without it.
  }
}

export function savedState(): Partial<State> {
  try {
    return parseState(localStorage.getItem(STORAGE_KEY) ?? '');
  } catch {
    return {};
  }
}

/** A link that restores a state. The state is in the URL's fragment, which a browser does not send to any server. */
export function linkTo({ query, source, data, address }: State): string {
  const fields = { query, source, ...source === 'typed' && { data }, ...source === 'endpoint' && { address } };
  return `${location.origin}${location.pathname}#${new URLSearchParams(fields).toString()}`;
}

export function stateInLink(): Partial<State> {
  return parseState(location.hash.slice(1));
}
