import { type PausableIterable, Pause } from '../../rows/pausable';
import type { Row } from '../../rows/row';
import type { BuildContext } from '../context';

/** Passes a leaf's rows on, and tells the query's forecast how many of all have come. */
export function* reportProgress(rows: PausableIterable<Row>, total: () => Promise<number>, { execution }: BuildContext): PausableIterable<Row> {
  let size: Promise<number> | undefined;
  const progress = { read: 0, total: (): Promise<number> => size ??= total().catch(() => 0) };
  const end = execution.forecast.follow(progress);
  try {
    for (const row of rows) {
      progress.read += Number(!(row instanceof Pause));
      yield row;
    }
  } finally {
    end();
  }
}
