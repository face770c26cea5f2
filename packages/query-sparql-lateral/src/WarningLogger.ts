// A Comunica logger for showing warnings to a user: on the console, in the programs and in the workbench.
import { Logger } from '@comunica/types';

interface Details {
  actor?: string;
  /** The warning is of a failure that the query has asked to hide. */
  isSilenced?: boolean;
}

/** Hands warnings and errors to a function, and drops all else. */
export class WarningLogger extends Logger {
  public constructor(private readonly report: (message: string, details: Details) => void) {
    super();
  }

  public trace(): void {}

  public debug(): void {}

  public info(): void {}

  public warn(message: string, data?: Details): void {
    this.report(message, data ?? {});
  }

  public error(message: string, data?: Details): void {
    this.warn(message, data);
  }

  public fatal(message: string, data?: Details): void {
    this.warn(message, data);
  }
}
