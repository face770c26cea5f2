import { existsSync } from 'node:fs';
import type { ICliArgsHandler } from '@comunica/types';

function rejoin(source: unknown): unknown {
  const { type, value } = Object(source) as { type?: string; value?: string };
  const path = `${type}@${value}`;
  return type !== undefined && existsSync(path) ? { value: path } : source;
}

/** Comunica reads an argument with `@` as `type@address`. One that names a file, as under `node_modules/@scope`, is that file. */
export const sourcePaths: ICliArgsHandler = {
  populateYargs: yargs => yargs,
  async handleArgs(_args: Record<string, unknown>, context: Record<string, unknown>): Promise<void> {
    if (Array.isArray(context.sources)) {
      context.sources = context.sources.map(rejoin);
    }
  },
};
