/** Remembering more rows than this would cost a long stream its constant memory. */
const MOST_ROWS = 200_000;

/** Lets a second reading of the same rows, in any order, go on where the first one stopped. */
export class ResumeTracker {
  private readonly given = new Map<string, number>();
  private owed = new Map<string, number>();
  private isWhole = true;

  /** Whether the current reading has met all rows that the earlier ones gave. */
  public get hasCaughtUp(): boolean {
    return this.owed.size === 0;
  }

  /** Starts another reading. False if too many rows have been given for that. */
  public restart(): boolean {
    this.owed = new Map(this.given);
    return this.isWhole;
  }

  /** Whether the row with this key is still to be given. */
  public isNew(key: string): boolean {
    const owed = this.owed.get(key);
    if (owed === 1) {
      this.owed.delete(key);
    } else if (owed) {
      this.owed.set(key, owed - 1);
    } else if (this.given.size < MOST_ROWS) {
      this.given.set(key, (this.given.get(key) ?? 0) + 1);
    } else {
      this.isWhole = false;
    }
    return !owed;
  }
}
