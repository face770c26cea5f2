// Keeps the parsed values of a store's terms in typed arrays, so that a literal is parsed once for all queries.
import { Kind, Value } from './value';

const PAGE_BITS = 10;
const PAGE_SIZE = 2 ** PAGE_BITS;
/** IDs from here on are not cached. Some stores give triple terms such IDs, or negative ones. */
const MAX_ID = 2 ** 28;
const MAX_SHAPES = 2 ** 16;

/** The values of consecutive IDs. Each is a number, and the position of a value that has all else in common with it. */
interface Page {
  numbers: Float64Array;
  shapes: Uint16Array;
}

/**
 * Values by term ID, in ten bytes each. Making a `Value` anew from these arrays is faster than finding an old one, which lies anywhere
 * in the heap and so is rarely in the processor's cache. A cache belongs to one numbering of terms, so a value never goes stale.
 */
export class ValueCache {
  private readonly pages: (Page | undefined)[] = [];
  /** The shape 0 marks an ID that has no value yet. */
  private readonly shapes: (Value | undefined)[] = [undefined];
  private readonly shapesByKey = new Map<string, number>();
  private lastShape = 0;

  /** @param settings Stands for all that a value depends on beside its term. Only queries with equal settings may share the cache. */
  public constructor(public readonly settings = '') {}

  /** A value that is like that of an ID in all but its number, or `undefined` if the ID has none yet. */
  public shapeAt(id: number): Value | undefined {
    const page = id >= 0 && id < MAX_ID && id >> PAGE_BITS < this.pages.length ? this.pages[id >> PAGE_BITS] : undefined;
    return page && this.shapes[page.shapes[id & PAGE_SIZE - 1]];
  }

  /** The number of an ID that has a shape. */
  public numberAt(id: number): number {
    return this.pages[id >> PAGE_BITS]!.numbers[id & PAGE_SIZE - 1];
  }

  public get(id: number): Value | undefined {
    const shape = this.shapeAt(id);
    if (shape === undefined || shape.kind >= Kind.String) {
      return shape;
    }
    const value = new Value(shape.kind, this.numberAt(id), shape.places);
    value.zone = shape.zone;
    value.months = shape.months;
    value.durationType = shape.durationType;
    return value;
  }

  /** Stores a value, unless it is long, and gives it back. */
  public set(id: number, value: Value): Value {
    const shape = value.isExact && id >= 0 && id < MAX_ID ? this.shapeOf(value) : 0;
    if (shape > 0) {
      while (this.pages.length <= id >> PAGE_BITS) {
        this.pages.push(undefined);
      }
      const page = this.pages[id >> PAGE_BITS] ??= { numbers: new Float64Array(PAGE_SIZE), shapes: new Uint16Array(PAGE_SIZE) };
      page.numbers[id & PAGE_SIZE - 1] = value.number;
      page.shapes[id & PAGE_SIZE - 1] = shape;
    }
    return value;
  }

  private shapeOf(value: Value): number {
    const { kind, places, zone, months, durationType } = value;
    const last = this.shapes[this.lastShape];
    if (last?.kind !== kind || last.places !== places || last.zone !== zone ||
      last.months !== months || last.durationType !== durationType) {
      const key = `${kind} ${places} ${zone?.minutes} ${zone?.isImplicit} ${months} ${durationType}`;
      if (!this.shapesByKey.has(key) && this.shapes.length < MAX_SHAPES) {
        this.shapesByKey.set(key, this.shapes.push(value) - 1);
      }
      this.lastShape = this.shapesByKey.get(key) ?? 0;
    }
    return this.lastShape;
  }
}
