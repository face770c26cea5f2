// Makes the bindings of a query's results. Comunica's own keep their terms in an immutable map, which takes longer to fill than most
// rows take to compute. These keep an array, and turn into Comunica's own only when something other than reading is done with them.
import type { Entries } from '@comunica-lateral/evaluator-lateral/lib/values/expression-host';
import type * as RDF from '@rdfjs/types';

/** A term, or `undefined`, for each variable. */
export type Terms = (RDF.Term | undefined)[];

/** What the bindings of one query share. */
interface Layout {
  variables: RDF.Variable[];
  /** The position of each variable, by its name. */
  positions: Map<string, number>;
  /** Makes Comunica's own bindings. */
  create: (entries: Entries) => RDF.Bindings;
}

/** Comunica's own bindings for those of ours that have needed them. */
const fullBindings = new WeakMap<object, RDF.Bindings>();

type BindingsClass = new (terms: Terms, layout: Layout) => RDF.Bindings;

/**
 * A subclass of the class of `sample`. It reads terms from its array. Each other method or field that `sample` has is forwarded to real
 * bindings with the same terms, so the subclass assumes nothing about how Comunica's class works.
 */
function subclassOf(sample: RDF.Bindings): BindingsClass {
  // Like Comunica's own, the class is called Bindings where a value is printed.
  class Bindings {
    public readonly type = 'bindings';

    // These are no `#private` fields, which would fail behind a Proxy, such as Vue wraps its state in.
    public constructor(private readonly terms: Terms, private readonly layout: Layout) {}

    /** The same bindings, as an instance of Comunica's class. */
    public static fullOf(bindings: Bindings): RDF.Bindings {
      return fullBindings.get(bindings) ?? fullBindings.set(bindings, bindings.layout.create([...bindings])).get(bindings)!;
    }

    public get size(): number {
      return this.values().length;
    }

    public get(key: RDF.Variable | string): RDF.Term | undefined {
      const position = this.layout.positions.get(typeof key === 'string' ? key : key.value);
      return position === undefined ? undefined : this.terms[position];
    }

    public has(key: RDF.Variable | string): boolean {
      return this.get(key) !== undefined;
    }

    public forEach(visit: (term: RDF.Term, variable: RDF.Variable) => unknown): void {
      const { terms } = this;
      for (let position = 0; position < terms.length; position++) {
        if (terms[position]) {
          visit(terms[position]!, this.layout.variables[position]);
        }
      }
    }

    public [Symbol.iterator](): Iterator<Entries[number]> {
      const entries: Entries = [];
      this.forEach((term, variable) => entries.push([variable, term]));
      return entries[Symbol.iterator]();
    }

    public keys(): IterableIterator<RDF.Variable> {
      return this.layout.variables.filter((_, position) => this.terms[position]).values();
    }

    public values(): RDF.Term[] {
      return this.terms.filter(term => term !== undefined);
    }

    public toJSON(): RDF.Bindings {
      return Bindings.fullOf(this);
    }
  }

  const [own, stock] = [Bindings.prototype, Object.getPrototypeOf(sample) as object];
  const isForwarded = (name: string): boolean => name !== 'type' && !Object.hasOwn(own, name);
  for (const name of [...Object.keys(sample), ...Object.getOwnPropertyNames(stock)].filter(isForwarded)) {
    const isMethod = typeof Reflect.get(sample, name) === 'function';
    function member(this: Bindings, ...args: unknown[]): unknown {
      const full = Bindings.fullOf(this);
      return isMethod ? Reflect.apply(Reflect.get(full, name) as () => unknown, full, args) : Reflect.get(full, name);
    }
    Object.defineProperty(own, name, { configurable: true, ...isMethod ? { value: member, writable: true } : { get: member } });
  }
  Object.setPrototypeOf(own, stock);
  Object.defineProperty(own, Symbol.for('nodejs.util.inspect.custom'), { value: own.toJSON });
  // The class has the other methods of `RDF.Bindings` only from the loop above, which the compiler cannot see.
  return Bindings as unknown as BindingsClass;
}

/** The subclass for each of Comunica's classes. A process may run two versions of Comunica. */
const subclasses = new WeakMap<object, BindingsClass>();

/** Gives a function that makes bindings from a term, or `undefined`, for each variable. */
export function bindingsMaker(variables: RDF.Variable[], create: (entries: Entries) => RDF.Bindings): (terms: Terms) => RDF.Bindings {
  const sample = create([]);
  const Subclass = subclasses.get(sample.constructor) ?? subclasses.set(sample.constructor, subclassOf(sample)).get(sample.constructor)!;
  const layout = { variables, positions: new Map(variables.map(({ value }, position) => [value, position])), create };
  // A deep comparison of the results of two queries should not trip over the function.
  Object.defineProperty(layout, 'create', { enumerable: false });
  return terms => new Subclass(terms, layout);
}
