/** How far the pattern that streams a query's left rows has got. */
export interface Progress {
  read: number;
  total: () => Promise<number>;
}

/** Tells a leaf on a right side how many rows it will be asked for, before they have all come. */
export class LookupForecast {
  private progress?: Progress;

  /** Gives the function to call at the pattern's end. */
  public follow(progress: Progress): () => void {
    this.progress = progress;
    return () => {
      this.progress = this.progress === progress ? undefined : this.progress;
    };
  }

  /** The rows to come in all, for each one so far. */
  public async growth(): Promise<number> {
    const { progress } = this;
    const total = progress ? await progress.total() : 0;
    return progress?.read && progress === this.progress && Number.isFinite(total) ? Math.max(1, total / progress.read) : 1;
  }
}
