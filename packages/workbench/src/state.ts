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
  /** Tells the tabs apart, when several windows share the storage. */
  id: string;
}

export interface SavedTabs {
  tabs: Partial<State>[];
  /** The position of the tab that is shown. */
  current: number;
}

const STORAGE_KEY = 'comunica-lateral-workbench';
const FIELDS = ['query', 'source', 'data', 'address', 'union', 'name', 'id'];

/** Storage and links both hold a state as URL parameters. Unknown parameters are ignored, so one release can read another's. */
function parseState(text: string): Partial<State> {
  return Object.fromEntries([...new URLSearchParams(text)].filter(([name]) => FIELDS.includes(name)));
}

/** The tabs of this window as it last saved them, by their IDs. */
const lastSaved = new Map<string | undefined, string>();

/**
 * Saves the state of the current tab. Each other tab is a parameter `before` or `after`, whose value is a state too. Another window may
 * have saved since this one did, so its new tabs are kept, and so are its changes to a tab that has not changed here.
 */
export function saveTabs({ tabs, current }: SavedTabs): boolean {
  const textOf = (state: Partial<State>): string => new URLSearchParams({ ...state }).toString();
  const stored = savedTabs()?.tabs ?? [];
  const own = tabs.map(state => (lastSaved.get(state.id) === textOf(state) && stored.find(({ id }) => id === state.id)) || state);
  const foreign = stored.filter(({ id }) => !lastSaved.has(id) && !tabs.some(state => state.id === id));
  const saved = new URLSearchParams({ ...own[current] });
  [...own, ...foreign].forEach((state, position) =>
    position !== current && saved.append(position < current ? 'before' : 'after', textOf(state)));
  try {
    localStorage.setItem(STORAGE_KEY, saved.toString());
    tabs.forEach(state => lastSaved.set(state.id, textOf(state)));
    return true;
  } catch {
    // Storage may be full or turned off, and the page works without it.
    return false;
  }
}

/** The saved tabs. A state from before there were tabs is the one tab, and has no ID of its own. */
export function savedTabs(): SavedTabs | undefined {
  try {
    const text = localStorage.getItem(STORAGE_KEY);
    const [before, after] = ['before', 'after'].map(name => new URLSearchParams(text ?? '').getAll(name));
    return text ? { tabs: [...before, text, ...after].map(each => ({ id: '0', ...parseState(each) })), current: before.length } : undefined;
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
  const state = parseState(location.hash.slice(1));
  delete state.id;
  return state;
}
