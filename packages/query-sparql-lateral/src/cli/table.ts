// Prints results as a table with aligned columns, for a terminal and for `-t aligned`.
import { printable } from '@comunica-lateral/results-lateral/lib/printable';
import stringWidth from 'string-width';
import wrapAnsi from 'wrap-ansi';
import type { Table } from '../rows';
import { spell } from '../spelling';

/** The columns get their widths from this many rows. A longer value after those widens its column from there on. */
const MEASURED_ROWS = 1_000;
const GAP = '  ';
/** A column is not made narrower than this. If the columns still do not fit, each value gets a line of its own. */
const MIN_WIDTH = 8;

function totalOf(widths: number[]): number {
  return Math.max(0, widths.reduce((sum, width) => sum + width + GAP.length, -GAP.length));
}

/** Narrows the widest columns until all fit in `room`. Gives `undefined` if they cannot. */
function fit(wanted: number[], room: number): number[] | undefined {
  for (let limit = Math.min(room, Math.max(0, ...wanted)); totalOf(wanted) > room; limit--) {
    const widths = wanted.map(width => Math.min(width, limit));
    if (limit < MIN_WIDTH || totalOf(widths) <= room) {
      return limit < MIN_WIDTH ? undefined : widths;
    }
  }
  return wanted;
}

/** One row. A value that is wider than its column goes on in the lines below. */
function rowText(cells: string[], widths: number[]): string {
  const wrapped = cells.map((cell, column) =>
    stringWidth(cell) > widths[column] ? wrapAnsi(cell, widths[column], { hard: true }).split('\n') : [cell]);
  const pad = (text: string, column: number): string => text + ' '.repeat(Math.max(0, widths[column] - stringWidth(text)));
  return Array.from({ length: Math.max(1, ...wrapped.map(lines => lines.length)) }, (_, line) =>
    `${wrapped.map((lines, column) => pad(lines[line] ?? '', column)).join(GAP).trimEnd()}\n`).join('');
}

/** One row as a list of names and values, for a terminal that is too narrow for the columns. */
function recordText(head: string[], cells: string[], room: number): string {
  const nameWidth = Math.max(2, Math.min(Math.floor(room / 3), Math.max(...head.map(name => stringWidth(name)))));
  const widths = [nameWidth, Math.max(2, room - nameWidth - GAP.length)];
  return `${cells.map((cell, column) => rowText([head[column], cell], widths)).join('')}\n`;
}

/**
 * The text of an aligned table. No value is truncated.
 * @param room The width that no line may exceed.
 */
export async function* alignedLines(
  { head, rows }: Table,
  prefixes: Record<string, string>,
  room: number,
  onRow: () => void,
): AsyncIterable<string> {
  let wanted = head.map(name => stringWidth(name));
  let widths = fit(wanted, room);
  let held: string[][] | undefined = [];
  const textOf = (cells: string[]): string => widths ? rowText(cells, widths) : recordText(head, cells, room);
  const start = (all: string[][]): string => (widths ? `${textOf(head)}${'-'.repeat(totalOf(widths))}\n` : '') + all.map(textOf).join('');
  for await (const terms of rows) {
    const cells = terms.map(term => printable(spell(term, prefixes)));
    const needed = cells.map((cell, column) => Math.max(wanted[column], stringWidth(cell)));
    if (needed.some((width, column) => width > wanted[column])) {
      [wanted, widths] = [needed, fit(needed, room)];
    }
    onRow();
    if (!held) {
      yield textOf(cells);
    } else if (held.push(cells) === MEASURED_ROWS) {
      yield start(held);
      held = undefined;
    }
  }
  if (held) {
    yield start(held);
  }
}
