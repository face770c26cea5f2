// The command-line flags for the plugin's settings.
import { chooseFormat } from '@comunica-lateral/files-lateral';
import type { ICliArgsHandler } from '@comunica/types';
import type { Yargs } from './arguments';

const FLAGS = {
  lateralPath: { type: 'string', choices: ['prepared', 'general'], describe: 'How LATERAL is evaluated on local data' },
  lateralValues: { type: 'string', choices: ['standard', 'comunica'], describe: 'How terms compare in a query with LATERAL' },
  lateralBatchSize: { type: 'number', describe: 'The most left rows in one request to an endpoint (100)' },
  lateralConcurrency: { type: 'number', describe: 'The most batches under way to one endpoint (4)' },
  lateralMemory: { type: 'number', describe: 'The megabytes that a query may spend on going faster (256)' },
  lateralEndpoints: { type: 'string', choices: ['probe', 'always', 'never'], describe: 'Whether endpoints are sent LATERAL' },
  lateralWarnings: { type: 'boolean', describe: 'Warn of a left variable that a sub-select hides (--no-lateralWarnings: do not)' },
  lateralFileFormat: { alias: 'format', type: 'string', describe: 'The format of the local files, such as ttl, nq, rdfxml or jsonld' },
  lateralMaxUnpacked: { type: 'number', describe: 'The megabytes that a packed file may unpack to (300 times its size, or 256)' },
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
