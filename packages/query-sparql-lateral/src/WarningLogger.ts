// A Comunica logger for showing warnings to a user: on the console, in the programs and in the workbench.
import { Logger } from '@comunica/types';

/** Hands warnings and errors to a function, and drops all else. */
export class WarningLogger extends Logger {
  public constructor(private readonly report: (message: string, actor: string | undefined) => void) {
    super();
  }

  public trace(): void {}

  public debug(): void {}

  public info(): void {}

  public warn(message: string, data?: { actor?: string }): void {
    this.report(message, data?.actor);
  }

  public error(message: string, data?: { actor?: string }): void {
    this.warn(message, data);
  }

  public fatal(message: string, data?: { actor?: string }): void {
    this.warn(message, data);
  }
}
