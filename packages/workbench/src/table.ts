// The table of results, which scrolls, sorts and filters.
import { spell } from '@comunica-lateral/query-sparql-lateral/lib/spelling';
import { printable } from '@comunica-lateral/results-lateral/lib/printable';
import type * as RDF from '@rdfjs/types';
import { element } from './dom';
import type { Cells } from './messages';
import { makeResizer } from './resizer';

/** In pixels. It must equal the height of a row in the style sheet of index.html. */
const ROW_HEIGHT = 26;
const COLUMN_WIDTH = 110;
const MIN_COLUMN_WIDTH = 50;
/** How many rows are drawn above and below those in view. */
const SPARE_ROWS = 10;
const NUMERIC = /^http:\/\/www\.w3\.org\/2001\/XMLSchema#(?:\w*[Ii]nteger|decimal|double|float|\w*(?:[Ii]nt|[Ll]ong|[Ss]hort|[Bb]yte))$/u;
const TEXT_ORDER = new Intl.Collator(undefined, { numeric: true });

function numberOf(term: RDF.Term | undefined): number {
  return term?.termType === 'Literal' && NUMERIC.test(term.datatype.value) ? Number(term.value) : Number.NaN;
}

/** A table of any length. Only the rows in view are in the document. */
export class ResultTable {
  /** The rows that pass the filter, in the order in which they are shown. */
  public rows: Cells[] = [];
  private all: Cells[] = [];
  private readonly gaps = [0, 1].map(() => element('tr', { ariaHidden: 'true' }));
  private readonly table: HTMLTableElement;
  private readonly headers: HTMLTableCellElement[];
  /** The rows in the document, by their positions. A row stays while it is near the view, so that a link in it keeps the focus. */
  private readonly drawn = new Map<number, HTMLElement>();
  private readonly searchTexts = new WeakMap<Cells, string>();
  private filter = '';
  private sorting: { column: number; sign: number } | undefined;
  private isDrawScheduled = false;

  public constructor(
    private readonly scroller: HTMLElement,
    public readonly head: string[],
    private readonly prefixes: Record<string, string>,
  ) {
    this.headers = head.map((name, column) =>
      element('th', { scope: 'col' }, element('button', { onclick: () => this.sortBy(column) }, name), this.resizerOf(column)));
    this.table = element('table', {}, element('thead', {}, element('tr', {}, ...this.headers)), element('tbody', {}, ...this.gaps));
    this.table.style.minWidth = `${COLUMN_WIDTH * head.length}px`;
    scroller.replaceChildren(this.table);
    scroller.onscroll = (): void => this.draw();
  }

  /** The number of rows before the filter. */
  public get total(): number {
    return this.all.length;
  }

  public add(rows: Cells[]): void {
    this.all.push(...rows);
    this.rows.push(...this.filtered(rows));
    if (!this.isDrawScheduled) {
      this.isDrawScheduled = true;
      requestAnimationFrame(() => this.draw());
    }
  }

  /** Shows only the rows that have a text, in any case, in a cell or in the full IRI behind it. */
  public filterBy(text: string): void {
    this.filter = text.toLowerCase();
    this.scroller.scrollTop = 0;
    this.redraw();
  }

  /** Sorts the rows, if the user has chosen a column, and draws them. Rows that arrived since the last sort move to their places. */
  public finish(): void {
    if (this.sorting) {
      const { column, sign } = this.sorting;
      // In ascending order, numbers come first, by value. All other terms follow, by their text.
      this.all = this.all.map(cells => ({ cells, number: numberOf(cells[column]), text: spell(cells[column], this.prefixes) }))
        .sort((a, b) => sign * (Number(Number.isNaN(a.number)) - Number(Number.isNaN(b.number)) ||
          a.number - b.number || TEXT_ORDER.compare(a.text, b.text)))
        .map(({ cells }) => cells);
    }
    this.redraw();
  }

  public draw(): void {
    const { rows, scroller, drawn, gaps: [above, below] } = this;
    const count = Math.ceil(innerHeight / ROW_HEIGHT) + 2 * SPARE_ROWS;
    const start = Math.max(0, Math.min(rows.length - count, Math.floor(scroller.scrollTop / ROW_HEIGHT) - SPARE_ROWS));
    const end = Math.min(rows.length, start + count);
    this.isDrawScheduled = false;
    this.table.ariaRowCount = String(rows.length + 1);
    this.erase(position => position < start || position >= end);
    for (let position = start; position < end; position++) {
      if (!drawn.has(position)) {
        drawn.set(position, element('tr', { ariaRowIndex: String(position + 2) }, ...rows[position].map(term => this.cellOf(term))));
        (drawn.get(position - 1) ?? above).after(drawn.get(position)!);
      }
    }
    [above.style.height, below.style.height] = [start, rows.length - end].map(length => `${length * ROW_HEIGHT}px`);
  }

  private erase(isGone: (position: number) => boolean): void {
    for (const [position, row] of this.drawn) {
      if (isGone(position)) {
        row.remove();
        this.drawn.delete(position);
      }
    }
  }

  private redraw(): void {
    this.rows = this.filtered(this.all);
    this.erase(() => true);
    this.draw();
  }

  private filtered(rows: Cells[]): Cells[] {
    return rows.filter(cells => !this.filter || this.searchTextOf(cells).includes(this.filter));
  }

  private searchTextOf(cells: Cells): string {
    if (!this.searchTexts.has(cells)) {
      const texts = cells.map(term => `${printable(spell(term, this.prefixes))}\n${term?.termType === 'NamedNode' ? term.value : ''}`);
      this.searchTexts.set(cells, texts.join('\n').toLowerCase());
    }
    return this.searchTexts.get(cells)!;
  }

  /** Only an HTTP or HTTPS IRI is a link. One of another scheme, such as `javascript:`, could run in the page. */
  private cellOf(term: RDF.Term | undefined): HTMLElement {
    const text = printable(spell(term, this.prefixes));
    const isLink = term?.termType === 'NamedNode' && /^https?:\/\//iu.test(term.value);
    return element('td', { title: printable(term?.value ?? ''), className: Number.isNaN(numberOf(term)) ? '' : 'number' },
      isLink ? element('a', { href: term.value, target: '_blank', rel: 'noopener noreferrer' }, text) : text);
  }

  /** The columns share the table's width until one is resized. From then on each has a width of its own. */
  private resizerOf(column: number): HTMLElement {
    return makeResizer(element('span', {}), {
      label: `Width of ${this.head[column]}`,
      axis: 'x',
      size: () => this.headers[column].offsetWidth,
      resize: (size) => {
        const widths = this.headers.map((header, position) => position === column ? size : header.offsetWidth);
        this.headers.forEach((header, position) => header.style.width = `${widths[position]}px`);
        Object.assign(this.table.style, { minWidth: '', width: `${widths.reduce((sum, width) => sum + width)}px` });
      },
      min: MIN_COLUMN_WIDTH,
      max: () => 4_000,
    });
  }

  private sortBy(column: number): void {
    const sign = this.sorting?.column === column ? -this.sorting.sign : 1;
    this.sorting = { column, sign };
    const direction = sign > 0 ? 'ascending' : 'descending';
    this.headers.forEach((header, position) => header.ariaSort = position === column ? direction : null);
    this.finish();
  }
}
