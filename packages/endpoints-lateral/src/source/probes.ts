// Finds out how a server differs from others, with queries that read no data. One that has not gone along with
// another request is only sent once its answer matters.
import { allVariables, build, type Expression, NAMESPACES, type Operation } from '@comunica-lateral/algebra-lateral/internal';
import { BUSY_STATUSES, HttpError, IncompleteResultsError } from '../protocol/errors';
import type { ResultRow } from '../protocol/results';
import type { ServerTraits } from '../protocol/server-traits';

interface Probe {
  /** A pattern that binds `?right`. */
  pattern: Operation;
  /** Set if the pattern only binds `?right` to this expression. The probe can then go along with another request. */
  expression?: Expression;
  /** Reads the answer from the values of `?right`. */
  holds: (values: (string | undefined)[]) => boolean;
  /** The answer if the server rejects the query, or responds with something other than results. */
  ifRejected: boolean;
  /** Whether that answer is safe to act on at any server, so that it also does if the request fails in another way. */
  isSafe: boolean;
}

const { DF } = build;
const [left, right] = ['left', 'right'].map(name => DF.variable(name));
const IN_CODE_POINT_ORDER = ['10', '9', 'B', 'Z', '_', 'a', 'a b', 'aa', 'f', 'é'];
const HAS_SAME_SPELLINGS = build.operator('sameterm', ...[DF.literal('x'), build.explicitString('x')].map(build.term));
const JENA_VERSION: Expression = { type: 'expression', subType: 'named', name: DF.namedNode(`${NAMESPACES.afn}version`), args: [] };
const DIFFERENCE_OF_DATES = build.operator('-', ...['2001', '2000']
  .map(year => build.term(DF.literal(`${year}-01-01T00:00:00Z`, DF.namedNode(`${build.XSD}dateTime`)))));

function rounding(numeral: string, type: string, isSame: (written: string) => boolean): Probe {
  const number = DF.literal(numeral, DF.namedNode(build.XSD + type));
  const holds: Probe['holds'] = ([written = '']) => !isSame(written);
  return { pattern: build.values(right, [number]), expression: build.term(number), holds, ifRejected: true, isSafe: true };
}

export type Trait =
  'has LATERAL' | 'rounds a double' | 'rounds a decimal' | 'keeps two spellings of a string apart' | 'has its own order of strings'
  | 'is Jena' | 'subtracts dates to a number';

const PROBES: Record<Trait, Probe> = {
  // Only a server that injects the left row binds ?right.
  'has LATERAL': {
    pattern: build.createLateral(build.values(left, [build.integer(1)]), build.bind(build.UNIT, right, left)),
    holds: ([value]) => value === '1',
    ifRejected: false,
    isSafe: true,
  },
  'is Jena': {
    pattern: { type: 'extend', input: build.UNIT, variable: right, expression: JENA_VERSION },
    holds: ([version]) => version !== undefined,
    ifRejected: false,
    isSafe: false,
  },
  // Blazegraph gives days, and Virtuoso seconds.
  'subtracts dates to a number': {
    pattern: { type: 'extend', input: build.UNIT, variable: right, expression: build.operator('isnumeric', DIFFERENCE_OF_DATES) },
    holds: ([value]) => value === 'true' || value === '1',
    ifRejected: false,
    isSafe: true,
  },
  'rounds a double': rounding('1.2345678901234567E0', 'double', written => Number(written) === 1.2345678901234567),
  'rounds a decimal': rounding('0.123456789012345678', 'decimal', written => /^\+?0*\.1234567890123456780*$/u.test(written)),
  'keeps two spellings of a string apart': {
    pattern: { type: 'extend', input: build.UNIT, variable: right, expression: HAS_SAME_SPELLINGS },
    expression: HAS_SAME_SPELLINGS,
    holds: ([value]) => value === 'false' || value === '0',
    ifRejected: false,
    isSafe: false,
  },
  'has its own order of strings': {
    pattern: {
      type: 'orderby',
      input: build.values(right, IN_CODE_POINT_ORDER.toReversed().map(text => DF.literal(text))),
      expressions: [build.term(right)],
    },
    holds: values => values.join() !== IN_CODE_POINT_ORDER.join(),
    ifRejected: true,
    isSafe: true,
  },
};

/** Probes that go along with another request, in one of its marker rows, and so cost no request of their own. */
export interface CarriedProbes {
  /** A pattern with one row. */
  pattern: Operation;
  /** Takes the answers out of a row of the response, if it has them. */
  readFrom: (row: ResultRow) => void;
}

/** Whether the server has responded to the probe itself, as a firewall in front of it may, and was not just busy or out of reach. */
function isRefusal(error: unknown): boolean {
  return error instanceof IncompleteResultsError || (error instanceof HttpError && !BUSY_STATUSES.includes(error.status));
}

/** The probes of one endpoint, for the length of one query. */
export class Probes {
  private readonly answers = new Map<Trait, boolean | Promise<boolean>>();

  /** @param endpoint What tells the endpoint from others in the cache. */
  public constructor(
    private readonly select: (query: Operation) => Promise<ResultRow[]>,
    private readonly cache: ServerTraits,
    private readonly endpoint: string,
  ) {}

  /** Whether the server has a trait. It is a promise only until the answer has come. */
  public test(trait: Trait): boolean | Promise<boolean> {
    if (!this.answers.has(trait)) {
      this.answers.set(trait, this.cache.get(`${trait} ${this.endpoint}`) as boolean | undefined ?? this.ask(trait));
    }
    return this.answers.get(trait)!;
  }

  /** The probes that are still open and can go along with the request for a pattern, if there are any. */
  public toCarry(beside: Operation): CarriedProbes | undefined {
    const traits = (Object.keys(PROBES) as Trait[])
      .filter(trait => PROBES[trait].expression && !this.answers.has(trait) && !this.cache.has(`${trait} ${this.endpoint}`));
    if (traits.length === 0) {
      return undefined;
    }
    const fresh = build.freshVariables(allVariables(beside));
    const carried = traits.map(trait => ({ trait, variable: fresh('probe') }));
    const pattern = carried.reduce<Operation>((input, { trait, variable }) =>
      ({ type: 'extend', input, variable, expression: PROBES[trait].expression! }), build.UNIT);
    const readFrom = (row: ResultRow): void => carried.forEach(({ trait, variable }) => {
      const term = row[`?${variable.value}`];
      if (term) {
        const answer = PROBES[trait].holds([term.value]);
        this.answers.set(trait, answer);
        this.cache.set(`${trait} ${this.endpoint}`, answer);
        delete row[`?${variable.value}`];
      }
    });
    return { pattern, readFrom };
  }

  /** Later queries get the answer too, unless the request failed for a reason that may pass. */
  private async ask(trait: Trait): Promise<boolean> {
    const { pattern, holds, ifRejected, isSafe } = PROBES[trait];
    let answer = ifRejected;
    try {
      answer = holds((await this.select({ type: 'project', variables: [right], input: pattern })).map(row => row['?right']?.value));
      this.cache.set(`${trait} ${this.endpoint}`, answer);
    } catch (error: unknown) {
      if (error instanceof HttpError && [400, 422, 500, 501].includes(error.status)) {
        this.cache.set(`${trait} ${this.endpoint}`, answer);
      } else if (!isSafe && !isRefusal(error)) {
        this.answers.delete(trait);
        throw error;
      }
    }
    this.answers.set(trait, answer);
    return answer;
  }
}
