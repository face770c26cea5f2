// Keeps a pipe from being read twice. Comunica opens a source again if it has failed, and would take the rest of a pipe for all its data.
import { statSync } from 'node:fs';
import { fileError } from './errors';
import { isStandardInput, pathOf } from './open';

interface Reading {
  fault?: Error;
}

function keyOf(url: string): string | undefined {
  const stats = isStandardInput(url) ? undefined : statSync(pathOf(url));
  return stats ? stats.isFIFO() ? `${stats.dev} ${stats.ino}` : undefined : '-';
}

/** The pipes that one engine has read. */
export class Pipes {
  /** Standard input, and pipes such as `/dev/fd/63`, have one writer in the life of the process. */
  private readonly unnamed = new Map<string, Reading>();
  /** A named pipe may have a new writer for each query. */
  private readonly namedByQuery = new WeakMap<object, Map<string, Reading>>();

  /**
   * Notes that a query starts to read a file. For a pipe, it gives a function that records why the reading failed. If that pipe has been
   * read before, it throws the recorded fault.
   */
  public claim(url: string, query: object): ((fault: Error) => void) | undefined {
    const key = keyOf(url);
    if (key === undefined) {
      return undefined;
    }
    const isNamed = !isStandardInput(url) && !/^\/(?:dev|proc)\//u.test(pathOf(url));
    const readings = isNamed ? this.namedByQuery.get(query) ?? this.namedByQuery.set(query, new Map()).get(query)! : this.unnamed;
    if (readings.has(key) || (isStandardInput(url) && process.stdin.readableDidRead)) {
      throw fileError(url, readings.get(key)?.fault ?? new Error('It has been read before, and a pipe can be read only once.'));
    }
    const reading: Reading = {};
    readings.set(key, reading);
    return fault => reading.fault ??= fault;
  }
}
