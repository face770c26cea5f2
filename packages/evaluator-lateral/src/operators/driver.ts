import { type Flow, Pause } from '../rows/flow';
import type { Row } from '../rows/row';
import type { Site } from './run';

/** Passes a leaf's rows on, and tells the query's forecast how many of all have come. */
export function* drive(rows: Flow<Row>, total: () => Promise<number>, { run }: Site): Flow<Row> {
  let size: Promise<number> | undefined;
  const progress = { read: 0, total: (): Promise<number> => size ??= total().catch(() => 0) };
  const end = run.forecast.follow(progress);
  try {
    for (const row of rows) {
      progress.read += Number(!(row instanceof Pause));
      yield row;
    }
  } finally {
    end();
  }
}
