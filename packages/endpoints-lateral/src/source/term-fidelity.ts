// Makes sure that a term means the same here as at an endpoint, both in its results and in the requests that it is written into.
import { constantsOf, flatten, type Operation } from '@comunica-lateral/algebra-lateral/internal';
import { termKey } from '@comunica-lateral/evaluator-lateral/lib/rows/equality';
import { type Task, wait } from '@comunica-lateral/evaluator-lateral/lib/rows/pausable';
import type * as RDF from '@rdfjs/types';
import type { ResultRow } from '../protocol/results';
import { digitsColumnOf, exactSpelling, type NumberKind, numberKindOf, withDigitsOf } from './exact-numbers';
import type { Probes } from './probes';
import { withBothSpellings } from './string-spellings';

/** A response has a rounded number, and lacks its digits. The same request will ask for them when it is sent again. */
export class RoundedResultsError extends Error {}

/** Runs a task that reads responses, and starts it over for as long as they lack digits. Each new start asks for a further column. */
export function* withExactNumbers<T>(task: () => Task<T>): Task<T> {
  for (;;) {
    try {
      return yield* task();
    } catch (error: unknown) {
      if (!(error instanceof RoundedResultsError)) {
        throw error;
      }
    }
  }
}

/** A query as this server needs it. */
export interface AdaptedQuery {
  query: Operation;
  /** The variables whose digits it asks for. */
  exact: ReadonlySet<string>;
  /** It has strings in one spelling only, although the server may turn out to keep two apart. */
  isProvisional: boolean;
}

/** What one query has learnt about the terms of one endpoint. */
export class TermFidelity {
  /** The variables in which a rounded number has come. */
  private readonly rounded = new Set<string>();
  /** The keys of the numbers whose exact value could not be had. */
  private readonly inexact = new Set<string>();

  public constructor(private readonly probes: Probes, private readonly factory: RDF.DataFactory) {}

  /** Throws if a term is a number that the server has given only in part. */
  public assertExact(term: RDF.Term): void {
    if (this.inexact.size > 0 && this.inexact.has(termKey(term))) {
      throw new Error(`it rounds the number ${term.value} in its results, and has no way to give its exact value, which the query needs`);
    }
  }

  /** @param carriesProbes Whether the response will tell how the server spells strings, so that no probe need be sent first. */
  public* adapt(query: Operation, carriesProbes: boolean): Task<AdaptedQuery> {
    if (this.inexact.size > 0) {
      flatten(query).flatMap(constantsOf).forEach(term => this.assertExact(term));
    }
    const spelled = withBothSpellings(query);
    const matching = spelled && !carriesProbes && (yield* this.keepsSpellingsApart()) ? spelled : query;
    const exact = new Set(this.rounded);
    return { query: withDigitsOf(matching, exact), exact, isProvisional: Boolean(spelled) && carriesProbes };
  }

  public keepsSpellingsApart(): Task<boolean> {
    return wait(this.probes.test('keeps two spellings of a string apart'));
  }

  /** Whether {@link restore} has anything to do for a row. Most rows have no such number, or come from a server that is exact. */
  public mayBeRounded(row: ResultRow): boolean {
    for (const column in row) {
      const kind = numberKindOf(row[column]!);
      if (kind && this.rounds(kind) !== false) {
        return true;
      }
    }
    return false;
  }

  /** Replaces each rounded number in a row by its exact value. Throws a {@link RoundedResultsError} if the request did not ask for that. */
  public* restore(row: ResultRow, { exact }: AdaptedQuery): Task<void> {
    const lacking: string[] = [];
    for (const [column, term] of Object.entries(row) as [string, RDF.Literal][]) {
      const kind = numberKindOf(term);
      if (!kind || !(yield* wait(this.rounds(kind)))) {
        continue;
      }
      if (!exact.has(column.slice(1))) {
        lacking.push(column.slice(1));
        continue;
      }
      const spelling = exactSpelling(term, row[digitsColumnOf(column)]?.value);
      if (spelling === undefined) {
        this.inexact.add(termKey(term));
      }
      row[column] = this.factory.literal(spelling ?? term.value, term.datatype);
    }
    if (lacking.length > 0) {
      lacking.forEach(name => this.rounded.add(name));
      throw new RoundedResultsError('it rounds numbers in its results');
    }
  }

  /** A duration that is written as a number needs no probe. */
  private rounds(kind: NumberKind): boolean | Promise<boolean> {
    return kind === 'duration' || this.probes.test(kind === 'double' ? 'rounds a double' : 'rounds a decimal');
  }
}
