import { readQueryFile } from '@comunica-lateral/files-lateral';
import { KeysInitQuery } from '@comunica/context-entries';
import { ActionContext } from '@comunica/core';
import { runArgsInProcessStatic } from '@comunica/runner-cli';
import type { ICliArgsHandler } from '@comunica/types';
import createDefaultEngine from '../../engine-default.js';
import { LateralFlags } from './flags';
import { sourcePaths } from './source-paths';

const MAX_MESSAGE_LINES = 8;
const MAX_LINE_LENGTH = 400;

/** The flags that only this program has, or reads in its own way. */
class QueryFlags implements ICliArgsHandler {
  private failure?: Error;

  public readonly populateYargs: ICliArgsHandler['populateYargs'] = yargs => yargs.choices('explain', ['sse']).middleware((args) => {
    if (typeof args.file === 'string' && !args.query) {
      // Comunica prefers this to the file, which it would read as UTF-8.
      args.query = this.read(args.file) || ' ';
    }
  });

  public async handleArgs(): Promise<void> {
    if (this.failure) {
      throw this.failure;
    }
  }

  /** An error is kept for later, since one during parsing is printed below the whole help text. */
  private read(path: string): string | undefined {
    try {
      return readQueryFile(path);
    } catch (error: unknown) {
      this.failure = new Error(`${(error as Error).message}\n`);
      return undefined;
    }
  }
}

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
  const context = new ActionContext().set(KeysInitQuery.cliArgsHandlers, [new LateralFlags(), sourcePaths, new QueryFlags()]);
  runArgsInProcessStatic({ run }, { context });
}
