// The part of the source pane that says what is loaded: the numbers of triples and graphs, and the classes and properties.
import { shortName } from '@comunica-lateral/algebra-lateral/internal';
import { printable, printableLines } from '@comunica-lateral/results-lateral/lib/printable';
import { COMMON_PREFIXES } from './completion';
import { byId, counted, element } from './dom';
import type { Source, Summary, Usage } from './messages';
import { MAX_TERMS, SAMPLE_SIZE } from './summary';
import { STOPPED, TaskWorker } from './task-worker';

/** Typed data is only read once the typing has paused for this long. */
const DELAY_MS = 400;
/** How long a completion that the user has not asked for waits for the summary. */
const COMPLETION_WAIT_MS = 300;
const MAX_LISTED = 12;

const [facts, terms, inspect] = ['facts', 'terms', 'inspect'].map(id => byId(id));

function isSameSource(a: Source | undefined, b: Source | undefined): boolean {
  return Object.values(a ?? {}).every((value, position) => value === Object.values(b ?? {})[position]) && a?.kind === b?.kind;
}

/** A remote source is only contacted once the user has asked for it, since its address may come from someone else's link. */
function isRemote(source: Source): boolean {
  return source.kind === 'endpoint' || (source.kind === 'server' && !source.isLocal);
}

function factsOf({ sizes, classes, properties }: Summary): string {
  const countOf = ({ length }: Usage[], one: string, many: string): string =>
    `${length === MAX_TERMS ? 'at least ' : ''}${counted(length, one, many)}`;
  const lists = `${countOf(classes, 'class', 'classes')} and ${countOf(properties, 'property', 'properties')}`;
  if (!sizes) {
    return `A sample of up to ${counted(SAMPLE_SIZE, 'triple')} has ${lists}.`;
  }
  const { inDefaultGraph, inNamedGraphs, namedGraphs } = sizes;
  const where = `${inDefaultGraph > 0 ? inNamedGraphs.toLocaleString('en') : 'all'} of them in ${counted(namedGraphs, 'named graph')}`;
  return `${counted(inDefaultGraph + inNamedGraphs, 'triple')}${namedGraphs > 0 ? `, ${where}` : ''}, with ${lists}.`;
}

function listOf(title: string, usages: Usage[], prefixes: Record<string, string>): HTMLElement[] {
  const names = usages.slice(0, MAX_LISTED)
    .map(({ iri, count }) => `${printable(shortName(iri, { ...COMMON_PREFIXES, ...prefixes }))}\u00A0(${count.toLocaleString('en')})`);
  return names.length > 0 ? [element('dt', {}, title), element('dd', {}, [...names, ...usages[MAX_LISTED] ? ['…'] : []].join(', '))] : [];
}

export class SourceSummary {
  private readonly worker = new TaskWorker();
  private source: Source | undefined;
  private summary: Promise<Summary | undefined> | undefined;
  private timer: ReturnType<typeof setTimeout> | undefined;

  public constructor() {
    inspect.onclick = (): void => void (this.summary = this.read());
  }

  /** Turns to another source, or to none if the user has yet to pick a file or give an address. */
  public show(source: Source | undefined): void {
    if (isSameSource(source, this.source)) {
      return;
    }
    [this.source, this.summary] = [source, undefined];
    this.worker.stop();
    clearTimeout(this.timer);
    [facts, terms].forEach(part => part.replaceChildren());
    inspect.hidden = !source || !isRemote(source);
    if (source && !isRemote(source)) {
      this.timer = setTimeout(() => void this.load(), DELAY_MS);
    }
  }

  /** Reads the summary of the current source, unless that has been done. */
  public load(): Promise<Summary | undefined> {
    return this.summary ??= this.read();
  }

  /** The summary for a completion. Unless the user has asked for one, this neither contacts a remote source nor waits long. */
  public async forCompletion(isAsked: boolean): Promise<Summary | undefined> {
    const summary = isAsked || (this.source && !isRemote(this.source)) ? this.load() : this.summary;
    return Promise.race([summary, new Promise<undefined>(resolve => setTimeout(resolve, (isAsked ? 30 : 1) * COMPLETION_WAIT_MS))]);
  }

  private async read(): Promise<Summary | undefined> {
    const { source } = this;
    if (!source) {
      return undefined;
    }
    let summary: Summary | undefined;
    Object.assign(facts, { textContent: 'Reading…', className: '' });
    const error = await this.worker.perform({ action: 'summarize', query: '', source, isUnion: false }, (report) => {
      summary = report.type === 'summary' ? report.summary : summary;
    });
    if (summary && source === this.source) {
      facts.textContent = factsOf(summary);
      const { classes, properties, prefixes } = summary;
      terms.replaceChildren(...listOf('Classes', classes, prefixes), ...listOf('Properties', properties, prefixes));
    } else if (error !== undefined && error !== STOPPED) {
      Object.assign(facts, { textContent: printableLines(error), className: 'failed' });
    }
    return summary;
  }
}
