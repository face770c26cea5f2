// Keeps the page's inputs in local storage, and in links for sharing.

/** The inputs of one tab that survive a reload and go into a link. A chosen file does neither. */
export interface State {
  query: string;
  source: string;
  data: string;
  address: string;
  /** `true` if the default graph is the union of all graphs. */
  union: string;
  name: string;
}

export interface SavedTabs {
  tabs: Partial<State>[];
  /** The position of the tab that is shown. */
  current: number;
}

const STORAGE_KEY = 'comunica-lateral-workbench';
const FIELDS = ['query', 'source', 'data', 'address', 'union', 'name'];

/** Storage and links both hold a state as URL parameters. Unknown parameters are ignored, so one release can read another's. */
function parseState(text: string): Partial<State> {
  return Object.fromEntries([...new URLSearchParams(text)].filter(([name]) => FIELDS.includes(name)));
}

/** Saves the state of the current tab. Each other tab is a parameter `before` or `after`, whose value is a state too. */
export function saveTabs({ tabs, current }: SavedTabs): boolean {
  const parameters = tabs.map(state => new URLSearchParams({ ...state }));
  const saved = parameters[current];
  parameters.forEach((each, position) => each !== saved && saved.append(position < current ? 'before' : 'after', each.toString()));
  try {
    localStorage.setItem(STORAGE_KEY, saved.toString());
    return true;
  } catch {
    // Storage may be full or turned off, and the page works without it.
    return false;
  }
}

export function savedTabs(): SavedTabs | undefined {
  try {
    const text = localStorage.getItem(STORAGE_KEY);
    const [before, after] = ['before', 'after'].map(name => new URLSearchParams(text ?? '').getAll(name));
    return text ? { tabs: [...before, text, ...after].map(parseState), current: before.length } : undefined;
  } catch {
    return undefined;
  }
}

/** A link that restores a state. The state is in the URL's fragment, which a browser does not send to any server. */
export function linkTo({ query, source, data, address, union }: State): string {
  const fields = { query, source, ...source === 'typed' && { data }, ...source === 'endpoint' && { address }, ...union && { union } };
  return `${location.origin}${location.pathname}#${new URLSearchParams(fields).toString()}`;
}

export function stateInLink(): Partial<State> {
  return parseState(location.hash.slice(1));
}
