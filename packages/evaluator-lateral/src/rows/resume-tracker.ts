// Skips the rows that were already emitted when a result has to be read again from its start.

/** The most distinct rows that are remembered, so that a long stream still runs in bounded memory. */
const MAX_TRACKED_ROWS = 200_000;

/**
 * Lets a second reading of a result continue where the first one stopped, even if its rows come in another order. Duplicates are counted:
 * if the first reading emitted a row twice, the second skips that row twice.
 */
export class ResumeTracker {
  /** How often each row has been emitted, by its key. */
  private readonly emitted = new Map<string, number>();
  /** How often the current reading still has to skip each row. */
  private toSkip = new Map<string, number>();
  /** False once a row was emitted without being remembered. */
  private isComplete = true;

  /** Whether the current reading has seen all rows that the earlier ones emitted. */
  public get hasCaughtUp(): boolean {
    return this.toSkip.size === 0;
  }

  /** Starts another reading. Returns false if too many rows have been emitted to skip them all. */
  public restart(): boolean {
    this.toSkip = new Map(this.emitted);
    return this.isComplete;
  }

  /** Records a row of the current reading. Returns true if the caller should emit it, and false if an earlier reading did. */
  public isNew(key: string): boolean {
    const toSkip = this.toSkip.get(key);
    if (toSkip === 1) {
      this.toSkip.delete(key);
    } else if (toSkip) {
      this.toSkip.set(key, toSkip - 1);
    } else if (this.emitted.size < MAX_TRACKED_ROWS) {
      this.emitted.set(key, (this.emitted.get(key) ?? 0) + 1);
    } else {
      this.isComplete = false;
    }
    return !toSkip;
  }
}
