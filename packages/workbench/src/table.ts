// The scrolling, sortable table of results.
import { spell } from '@comunica-lateral/query-sparql-lateral/lib/spelling';
import type * as RDF from '@rdfjs/types';
import { element } from './dom';
import type { Cells } from './messages';

/** In pixels. It must equal the height of a row in the style sheet of index.html. */
const ROW_HEIGHT = 26;
const COLUMN_WIDTH = 110;
/** How many rows are drawn above and below those in view. */
const SPARE_ROWS = 10;
const NUMERIC = /^http:\/\/www\.w3\.org\/2001\/XMLSchema#(?:\w*[Ii]nteger|decimal|double|float|\w*(?:[Ii]nt|[Ll]ong|[Ss]hort|[Bb]yte))$/u;
const TEXT_ORDER = new Intl.Collator(undefined, { numeric: true });

function numberOf(term: RDF.Term | undefined): number {
  return term?.termType === 'Literal' && NUMERIC.test(term.datatype.value) ? Number(term.value) : Number.NaN;
}

/** A table of any length. Only the rows in view are in the document. */
export class ResultTable {
  /** In the order in which they are shown. */
  public rows: Cells[] = [];
  private readonly body = element('tbody', {});
  private readonly table: HTMLTableElement;
  private readonly headers: HTMLTableCellElement[];
  private sorting: { column: number; sign: number } | undefined;
  private isDrawScheduled = false;

  public constructor(
    private readonly scroller: HTMLElement,
    public readonly head: string[],
    private readonly prefixes: Record<string, string>,
  ) {
    this.headers = head.map((name, column) =>
      element('th', { scope: 'col' }, element('button', { onclick: () => this.sortBy(column) }, name)));
    this.table = element('table', {}, element('thead', {}, element('tr', {}, ...this.headers)), this.body);
    this.table.style.minWidth = `${COLUMN_WIDTH * head.length}px`;
    scroller.replaceChildren(this.table);
    scroller.onscroll = (): void => this.draw();
  }

  public add(rows: Cells[]): void {
    this.rows.push(...rows);
    if (!this.isDrawScheduled) {
      this.isDrawScheduled = true;
      requestAnimationFrame(() => this.draw());
    }
  }

  /** Sorts the rows, if the user has chosen a column, and draws them. Rows that arrived since the last sort move to their places. */
  public finish(): void {
    if (this.sorting) {
      const { column, sign } = this.sorting;
      // In ascending order, numbers come first, by value. All other terms follow, by their text.
      this.rows = this.rows.map(cells => ({ cells, number: numberOf(cells[column]), text: spell(cells[column], this.prefixes) }))
        .sort((a, b) => sign * (Number(Number.isNaN(a.number)) - Number(Number.isNaN(b.number)) ||
          a.number - b.number || TEXT_ORDER.compare(a.text, b.text)))
        .map(({ cells }) => cells);
    }
    this.draw();
  }

  public draw(): void {
    const { rows, scroller } = this;
    const count = Math.ceil(innerHeight / ROW_HEIGHT) + 2 * SPARE_ROWS;
    const start = Math.max(0, Math.min(rows.length - count, Math.floor(scroller.scrollTop / ROW_HEIGHT) - SPARE_ROWS));
    const shown = rows.slice(start, start + count);
    const gap = (length: number): HTMLElement => {
      const row = element('tr', { ariaHidden: 'true' });
      row.style.height = `${length * ROW_HEIGHT}px`;
      return row;
    };
    const cell = (term: RDF.Term | undefined): HTMLElement =>
      element('td', { title: term?.value ?? '', className: Number.isNaN(numberOf(term)) ? '' : 'number' }, spell(term, this.prefixes));
    this.isDrawScheduled = false;
    this.table.ariaRowCount = String(rows.length + 1);
    this.body.replaceChildren(
      gap(start),
      ...shown.map((cells, position) => element('tr', { ariaRowIndex: String(start + position + 2) }, ...cells.map(cell))),
      gap(rows.length - start - shown.length),
    );
  }

  private sortBy(column: number): void {
    const sign = this.sorting?.column === column ? -this.sorting.sign : 1;
    this.sorting = { column, sign };
    const direction = sign > 0 ? 'ascending' : 'descending';
    this.headers.forEach((header, position) => header.ariaSort = position === column ? direction : null);
    this.finish();
  }
}
