// Prints results as a table with aligned columns, for `-t aligned`.
import stringWidth from 'string-width';
import type { Table } from '../rows';
import { spell } from '../spelling';

/** The columns get their widths from this many rows. A longer value after those pushes the rest of its line aside. */
const MEASURED_ROWS = 1_000;

/** Escapes control characters, which a terminal would act on. */
function printable(text: string): string {
  return text.replaceAll(/\p{Cc}/gu, (character) => {
    const escaped = JSON.stringify(character).slice(1, -1);
    return escaped === character ? `\\u00${character.codePointAt(0)!.toString(16)}` : escaped;
  });
}

/** The lines of an aligned table. No value is truncated. */
export async function* alignedLines({ head, rows }: Table, prefixes: Record<string, string>, onRow: () => void): AsyncIterable<string> {
  const measured: string[][] = [];
  let widths: number[] | undefined;
  const line = (cells: string[]): string =>
    `${cells.map((cell, column) => cell + ' '.repeat(Math.max(0, widths![column] - stringWidth(cell)))).join('  ').trimEnd()}\n`;
  function measureAndPrint(): string {
    widths = head.map((name, column) => Math.max(stringWidth(name), ...measured.map(cells => stringWidth(cells[column]))));
    return [line(head), `${'-'.repeat(widths.reduce((sum, width) => sum + width + 2, 0)).slice(2)}\n`, ...measured.map(line)].join('');
  }
  for await (const terms of rows) {
    const cells = terms.map(term => printable(spell(term, prefixes)));
    onRow();
    if (widths) {
      yield line(cells);
    } else if (measured.push(cells) === MEASURED_ROWS) {
      yield measureAndPrint();
    }
  }
  if (!widths) {
    yield measureAndPrint();
  }
}
