// Lets the path of a source on the command line contain `@`.
import { existsSync } from 'node:fs';
import type { ICliArgsHandler } from '@comunica/types';

function rejoin(source: unknown): unknown {
  const { type, value } = Object(source) as { type?: string; value?: string };
  const path = `${type}@${value}`;
  return type !== undefined && existsSync(path) ? { value: path } : source;
}

/**
 * Comunica splits an argument with `@` into `type@address`. This handler joins the two again if the whole argument is the path of a file,
 * such as `node_modules/@scope/data.ttl`.
 */
export const sourcePaths: ICliArgsHandler = {
  populateYargs: yargs => yargs,
  async handleArgs(_args: Record<string, unknown>, context: Record<string, unknown>): Promise<void> {
    if (Array.isArray(context.sources)) {
      context.sources = context.sources.map(rejoin);
    }
  },
};
