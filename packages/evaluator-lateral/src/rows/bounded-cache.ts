import { type MemoryBudget, ROW_BYTES } from './memory-budget';

/** The number of keys and rows that one cache holds. */
export const CACHE_CAPACITY = 50_000;

/** A cache that forgets the half it has used least recently whenever it is full. */
export class BoundedCache<T> {
  private recent = new Map<string, T>();
  private older = new Map<string, T>();
  private weight = 0;
  private olderWeight = 0;

  /** @param budget For a cache that may refuse an entry. */
  public constructor(private readonly weigh: (value: T) => number, private readonly budget?: MemoryBudget | undefined) {}

  public get(key: string): T | undefined {
    let value = this.recent.get(key);
    if (value === undefined && this.olderWeight > 0) {
      value = this.older.get(key);
      if (value !== undefined) {
        this.set(key, value);
      }
    }
    return value;
  }

  public set(key: string, value: T): void {
    if (this.weight > CACHE_CAPACITY / 2) {
      this.budget?.release(this.olderWeight * ROW_BYTES);
      [this.older, this.olderWeight, this.recent, this.weight] = [this.recent, this.weight, new Map(), 0];
    }
    const weight = 1 + this.weigh(value);
    if (this.budget?.reserve(weight * ROW_BYTES) ?? true) {
      this.weight += weight;
      this.recent.set(key, value);
    }
  }
}
