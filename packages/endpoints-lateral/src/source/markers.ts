// Tells from the marker rows of a `streamRequest` whether the server has cut its response at a row limit.
import { build, type Operation } from '@comunica-lateral/algebra-lateral/internal';
import { type PausableIterable, Pause, type Task } from '@comunica-lateral/evaluator-lateral/lib/rows/pausable';
import type { ResultRow } from '../protocol/results';
import type { ServerTraits } from '../protocol/server-traits';

const DIGITS = Array.from({ length: 16 }, (_, digit) => build.integer(digit));

/** A query that reads no data, and has `length` short rows. */
function rowsQuery(length: number): Operation {
  const variables = Array.from({ length: Math.ceil(length.toString(2).length / 4) }, (_, place) => build.DF.variable(`d${place}`));
  const input = build.join(...variables.map(variable => build.values(variable, DIGITS)));
  return { type: 'slice', input: { type: 'project', variables: variables.slice(0, 1), input }, start: 0, length };
}

/** Finds out whether the row limit of one endpoint lies above a number. */
export class RowLimitProbe {
  /** @param endpoint What tells the endpoint from others in the cache. */
  public constructor(
    private readonly select: (query: Operation) => PausableIterable<ResultRow>,
    private readonly cache: ServerTraits,
    private readonly endpoint: string,
  ) {}

  /** Whether the server gives more than this many rows in a response. It is asked for the next power of two, so that it is seldom asked. */
  public* isAbove(rows: number): Task<boolean> {
    const keyOf = (bits: number): string => `gives 2^${bits} rows ${this.endpoint}`;
    const bits = rows.toString(2).length;
    if (this.cache.has(keyOf(bits))) {
      return true;
    }
    let given = 0;
    for (const row of this.select(rowsQuery(2 ** bits))) {
      if (row instanceof Pause) {
        yield row;
      } else {
        given++;
      }
    }
    for (let known = 1; 2 ** known <= given; known++) {
      this.cache.set(keyOf(known), true);
    }
    return given > rows;
  }
}

/** Follows the rows of one response. */
export class MarkerCheck {
  /** The number of rows, with the markers. */
  public length = 0;
  private markers = 0;
  private endsInMarker = false;

  public constructor(private readonly rowLimitProbe: RowLimitProbe) {}

  public note(isMarker: boolean): void {
    this.length++;
    this.markers += Number(isMarker);
    this.endsInMarker = isMarker;
  }

  /** A server may take the branches of a UNION in any order. If it gave both markers early, they prove nothing, and its limit decides. */
  public* isWhole(): Task<boolean> {
    return this.markers >= 2 && (this.endsInMarker || (yield* this.rowLimitProbe.isAbove(this.length)));
  }
}
