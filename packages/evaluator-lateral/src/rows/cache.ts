/** The number of keys and rows that one cache holds. */
export const CACHE_CAPACITY = 50_000;

/** A cache that forgets the half it has used least recently whenever it is full. */
export class BoundedCache<T> {
  private recent = new Map<string, T>();
  private older = new Map<string, T>();
  private weight = 0;

  public constructor(private readonly weigh: (value: T) => number) {}

  public get(key: string): T | undefined {
    let value = this.recent.get(key);
    if (value === undefined) {
      value = this.older.get(key);
      if (value !== undefined) {
        this.set(key, value);
      }
    }
    return value;
  }

  public set(key: string, value: T): void {
    if (this.weight > CACHE_CAPACITY / 2) {
      [this.older, this.recent, this.weight] = [this.recent, new Map(), 0];
    }
    this.weight += 1 + this.weigh(value);
    this.recent.set(key, value);
  }
}
