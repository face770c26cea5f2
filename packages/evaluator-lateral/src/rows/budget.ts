/** About what a kept row takes, with its terms and its place in an index. */
export const ROW_BYTES = 320;

/** The memory that one query may spend on going faster. What is refused is looked up each time instead. */
export class Budget {
  /** The most that one structure may take, so that the first does not starve the others. */
  public readonly share: number;
  private left: number;

  public constructor(megabytes: number) {
    this.left = megabytes * 2 ** 20;
    this.share = this.left / 4;
  }

  /** How many rows one more structure may hold. */
  public get rows(): number {
    return Math.floor(Math.min(this.share, this.left) / ROW_BYTES);
  }

  /** @param held What the structure that asks has already. */
  public take(bytes: number, held = 0): boolean {
    const fits = bytes <= this.left && held + bytes <= this.share;
    this.left -= fits ? bytes : 0;
    return fits;
  }

  public release(bytes: number): void {
    this.left += bytes;
  }
}
