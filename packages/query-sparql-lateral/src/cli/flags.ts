// The command-line flags for the plugin's settings.
import { chooseFormat } from '@comunica-lateral/files-lateral/lib/format';
import type { ICliArgsHandler } from '@comunica/types';
import type { Yargs } from './arguments';

const FLAGS = {
  lateralAllQueries: { type: 'boolean', describe: 'Evaluate every query here (--no-lateralAllQueries: leave one without LATERAL to Comunica)' },
  lateralPath: {
    type: 'string', choices: ['prepared', 'general'],
    describe: 'Whether the fast paths are on (prepared) or off',
  },
  lateralValues: {
    type: 'string', choices: ['standard', 'comunica'],
    describe: 'Whether terms compare as the standard says, or as Comunica does',
  },
  lateralBatchSize: { type: 'number', describe: 'The largest number of left rows in one request to an endpoint (100)' },
  lateralConcurrency: { type: 'number', describe: 'The largest number of batches that one endpoint works on at a time (4)' },
  lateralMemory: { type: 'number', describe: 'The memory budget of a query for indexes, caches and copies, in MB (256)' },
  lateralEndpoints: { type: 'string', choices: ['probe', 'always', 'never'], describe: 'Whether endpoints are sent LATERAL' },
  lateralCopy: {
    type: 'string',
    choices: ['auto', 'never', 'always', 'per-key'],
    describe: 'Whether a right side may be answered from a copy of its source\'s triples in memory (auto)',
  },
  lateralWarnings: { type: 'boolean', describe: 'Warn of likely mistakes in a query (--no-lateralWarnings: do not)' },
  lateralFileFormat: { alias: 'format', type: 'string', describe: 'The format of the local files, such as ttl, nq, rdfxml or jsonld' },
  lateralMaxUnpacked: { type: 'number', describe: 'The size limit for unpacking a file, in MB (300 times its size, at least 256)' },
  serviceAllowFileTargets: { type: 'boolean', describe: 'Let SERVICE read local files' },
} as const;

/** The flags that both programs add to Comunica's. Each sets the context entry of its name. */
export class LateralFlags implements ICliArgsHandler {
  public populateYargs(yargs: Yargs): Yargs {
    return yargs.options(FLAGS);
  }

  public async handleArgs(args: Record<string, unknown>, context: Record<string, unknown>): Promise<void> {
    if (args.lateralFileFormat !== undefined) {
      // This throws for an unknown format, before any file is read.
      chooseFormat(args.lateralFileFormat);
    }
    for (const name of Object.keys(FLAGS).filter(flag => args[flag] !== undefined)) {
      context[name] = args[name];
    }
  }
}
