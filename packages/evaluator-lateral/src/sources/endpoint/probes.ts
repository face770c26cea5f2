// Finds out how a server differs from others, with queries that read no data. Each is only sent once its answer matters.
import { build, type Operation } from '@comunica-lateral/algebra-lateral/internal';
import type * as RDF from '@rdfjs/types';
import { BUSY_STATUSES, HttpError, IncompleteResultsError } from './errors';
import type { ResultRow } from './results';

/** The answers to probes, by the probe's name and the endpoint. An engine keeps this between queries. */
export type ProbeCache = Map<string, boolean>;

interface Probe {
  /** A pattern that binds `?right`. Probes with the same pattern share one request. */
  pattern: Operation;
  /** The variable whose values give the answer, if that is not `?right`. */
  variable?: RDF.Variable;
  /** Reads the answer from those values. */
  holds: (values: (string | undefined)[]) => boolean;
  /** The answer if the server rejects the query, or responds with something other than results. */
  ifRejected: boolean;
  /** Whether that answer is safe to act on at any server, so that it also does if the request fails in another way. */
  isSafe: boolean;
}

const { DF } = build;
const [left, right] = ['left', 'right'].map(name => DF.variable(name));
const IN_CODE_POINT_ORDER = ['10', '9', 'B', 'Z', '_', 'a', 'a b', 'aa', 'f', 'é'];

const LONG_NUMBERS: Operation = {
  type: 'values',
  variables: [right, left],
  bindings: [{
    right: DF.literal('1.2345678901234567E0', DF.namedNode(`${build.XSD}double`)),
    left: DF.literal('0.123456789012345678', DF.namedNode(`${build.XSD}decimal`)),
  }],
};

function rounding(variable: RDF.Variable, isSame: (written: string) => boolean): Probe {
  return { pattern: LONG_NUMBERS, variable, holds: ([written = '']) => !isSame(written), ifRejected: true, isSafe: true };
}

export type Trait =
  'has LATERAL' | 'rounds a double' | 'rounds a decimal' | 'keeps two spellings of a string apart' | 'has its own order of strings';

const PROBES: Record<Trait, Probe> = {
  // Only a server that injects the left row binds ?right.
  'has LATERAL': {
    pattern: build.createLateral(build.values(left, [build.integer(1)]), build.bind(build.UNIT, right, left)),
    holds: ([value]) => value === '1',
    ifRejected: false,
    isSafe: true,
  },
  'rounds a double': rounding(right, written => Number(written) === 1.2345678901234567),
  'rounds a decimal': rounding(left, written => /^\+?0*\.1234567890123456780*$/u.test(written)),
  'keeps two spellings of a string apart': {
    pattern: {
      type: 'extend',
      input: build.UNIT,
      variable: right,
      expression: build.operator('sameterm', ...[DF.literal('x'), build.explicitString('x')].map(build.term)),
    },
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

/** Whether the server has responded to the probe itself, as a firewall in front of it may, and was not just busy or out of reach. */
function isRefusal(error: unknown): boolean {
  return error instanceof IncompleteResultsError || (error instanceof HttpError && !BUSY_STATUSES.includes(error.status));
}

/** The probes of one endpoint, for the length of one query. */
export class Probes {
  private readonly answers = new Map<Trait, boolean | Promise<boolean>>();
  private readonly responses = new Map<Operation, ResultRow[]>();

  /** @param endpoint What tells the endpoint from others in the cache. */
  public constructor(
    private readonly select: (query: Operation) => Promise<ResultRow[]>,
    private readonly cache: ProbeCache,
    private readonly endpoint: string,
  ) {}

  /** Whether the server has a trait. It is a promise only until the answer has come. */
  public test(trait: Trait): boolean | Promise<boolean> {
    if (!this.answers.has(trait)) {
      this.answers.set(trait, this.cache.get(`${trait} ${this.endpoint}`) ?? this.ask(trait));
    }
    return this.answers.get(trait)!;
  }

  /** Later queries get the answer too, unless the request failed for a reason that may pass. */
  private async ask(trait: Trait): Promise<boolean> {
    const { pattern, variable = right, holds, ifRejected, isSafe } = PROBES[trait];
    let answer = ifRejected;
    try {
      const variables = pattern.type === 'values' ? pattern.variables : [right];
      const rows = this.responses.get(pattern) ?? await this.select({ type: 'project', variables, input: pattern });
      this.responses.set(pattern, rows);
      answer = holds(rows.map(row => row[`?${variable.value}`]?.value));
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
