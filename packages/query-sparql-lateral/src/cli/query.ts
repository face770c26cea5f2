import { KeysInitQuery } from '@comunica/context-entries';
import { ActionContext } from '@comunica/core';
import { runArgsInProcessStatic } from '@comunica/runner-cli';
import type { ICliArgsHandler } from '@comunica/types';
import createDefaultEngine from '../../engine-default.js';
import { LateralFlags } from './flags';
import { readQueryFile } from './query-file';

const MAX_MESSAGE_LINES = 8;
const MAX_LINE_LENGTH = 400;

const queryFlags: ICliArgsHandler = {
  populateYargs: yargs => yargs.choices('explain', ['sse']).middleware((args) => {
    if (typeof args.file === 'string' && !args.query) {
      // Comunica prefers this to the file, which it would read as UTF-8.
      args.query = readQueryFile(args.file) || ' ';
    }
  }),
  handleArgs: async () => undefined,
};

/** A parser lists every token that it would have accepted, and may quote a whole file. */
function shorten(message: string): string {
  const lines = message.trimEnd().split('\n').map(line => line.length > MAX_LINE_LENGTH ? `${line.slice(0, MAX_LINE_LENGTH)}…` : line);
  return (lines.length > MAX_MESSAGE_LINES ? [...lines.slice(0, MAX_MESSAGE_LINES - 2), '  …', lines.at(-1)] : lines).join('\n');
}

export function runQueryProgram(): void {
  // The reader of our output, such as `head`, may leave early.
  process.stdout.on('error', (error: NodeJS.ErrnoException) => {
    if (error.code !== 'EPIPE') {
      process.stderr.write(`${error.message}\n`);
    }
    process.exit(Number(error.code !== 'EPIPE'));
  });
  const engine = createDefaultEngine();
  const run: typeof engine.run = action => engine.run(action).catch((error: Error) => {
    error.message = shorten(error.message);
    throw error;
  });
  const context = new ActionContext().set(KeysInitQuery.cliArgsHandlers, [new LateralFlags(), queryFlags]);
  runArgsInProcessStatic({ run }, { context });
}
