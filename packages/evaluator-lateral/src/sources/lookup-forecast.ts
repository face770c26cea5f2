// Predicts how many lookups a right side will get, from the progress of the outer scan.
/** How many rows the outer scan, the pattern that streams a query's left rows, has read, and about how many it has in all. */
export interface Progress {
  read: number;
  total: () => Promise<number>;
}

/** Lets a leaf on a right side choose between lookups and a scan before all left rows have arrived. */
export class LookupForecast {
  private progress?: Progress;

  /** Whether an outer scan has more rows to read. */
  public get isScanning(): boolean {
    return this.progress !== undefined;
  }

  /** Starts to track an outer scan. Returns the function to call when that scan ends. */
  public trackOuterScan(progress: Progress): () => void {
    this.progress = progress;
    return () => {
      this.progress = this.progress === progress ? undefined : this.progress;
    };
  }

  /**
   * The expected total of left rows, divided by the number so far. It is 1 if no outer scan is under way.
   * @param guess The result if the scan cannot tell its size.
   */
  public async growth(guess = 1): Promise<number> {
    const { progress } = this;
    const total = progress ? await progress.total() : 0;
    if (!progress?.read || progress !== this.progress) {
      return 1;
    }
    return total > 0 && Number.isFinite(total) ? Math.max(1, total / progress.read) : guess;
  }
}
