/** About what a kept row takes, with its terms and its place in an index. */
export const ROW_BYTES = 320;

/** The memory that one query may spend on going faster. What is refused is looked up each time instead. */
export class MemoryBudget {
  /** The most that one structure may take, so that the first does not starve the others. */
  public readonly limitPerStructure: number;
  private left: number;

  public constructor(megabytes: number) {
    this.left = megabytes * 2 ** 20;
    this.limitPerStructure = this.left / 4;
  }

  /** How many rows one more structure may hold. */
  public get availableRows(): number {
    return Math.floor(Math.min(this.limitPerStructure, this.left) / ROW_BYTES);
  }

  /** @param held What the structure that asks has already. */
  public reserve(bytes: number, held = 0): boolean {
    const fits = bytes <= this.left && held + bytes <= this.limitPerStructure;
    this.left -= fits ? bytes : 0;
    return fits;
  }

  public release(bytes: number): void {
    this.left += bytes;
  }
}
