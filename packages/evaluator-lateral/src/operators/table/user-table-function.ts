// Calls a table function that the user has given.
import { displayName, isTerm } from '@comunica-lateral/algebra-lateral/internal';
import { type PausableIterable, wait } from '../../rows/pausable';
import { RowTerm } from '../../rows/row-term';
import type { TableFunctionBuilder, TableRow } from './table';

/** Reads the function's results one by one, and closes it if the query needs no more of them. */
export const userTableFunction: TableFunctionBuilder = ({ name, subject: { length: width } }, { execution }) => {
  const { tables, dataFactory } = execution.semantics.host.user;

  function toRow(result: unknown): TableRow {
    const terms: unknown[] = Array.isArray(result) ? result : [result];
    if (!terms.every(isTerm)) {
      throw new TypeError('It must yield RDF/JS terms, such as factory.literal(\'text\'), or arrays of them.');
    }
    if (terms.length !== width) {
      throw new TypeError(`It gave a row of length ${terms.length}, and the subject of its call has the length ${width}.`);
    }
    return { terms: terms.map(term => new RowTerm(term)) };
  }

  return function* (args): PausableIterable<TableRow> {
    let iterator: Iterator<unknown> | AsyncIterator<unknown> | undefined;
    try {
      const results = yield* wait(tables.get(name.value)!(args.slice(width).map(each => each!.term), dataFactory));
      if (![Symbol.iterator, Symbol.asyncIterator].some(method => method in Object(results))) {
        throw new TypeError('It must be a generator, or return an array or another iterable.');
      }
      iterator = Symbol.asyncIterator in results ? results[Symbol.asyncIterator]() : results[Symbol.iterator]();
      for (let next = yield* wait(iterator.next()); !next.done; next = yield* wait(iterator.next())) {
        yield toRow(next.value);
      }
    } catch (error: unknown) {
      throw new Error(`The table function ${displayName(name.value)} failed: ${(error as Error)?.message ?? String(error)}`, { cause: error });
    } finally {
      // Nobody is left to hear of an error in its cleaning up.
      void (async (): Promise<unknown> => iterator?.return?.())().catch(() => undefined);
    }
  };
};
