// Tells a class that Comunica ships from a subclass or a fork that has the same name.

/** The entry of one of Comunica's packages in Node's list of loaded modules. */
const COMUNICA_MODULE = /[\\/]node_modules[\\/]@comunica[\\/][^\\/]+[\\/]lib[\\/]index\.js$/u;

/** The part of Node's `process` by which its loaded modules are found. Browsers have none. */
interface Process {
  execPath: string;
  getBuiltinModule?: (name: 'module') => { createRequire: (path: string) => { cache: Record<string, { exports: unknown } | undefined> } };
}

const exported = new WeakSet<object>();

/** Whether one of Comunica's loaded packages exports a class. In a bundle, none does. */
function isExportedByComunica(candidate: object): boolean {
  const { process } = globalThis as { process?: Process };
  const modules = exported.has(candidate) ? {} : process?.getBuiltinModule?.('module').createRequire(process.execPath).cache ?? {};
  for (const path of Object.keys(modules).filter(each => COMUNICA_MODULE.test(each))) {
    Object.values(Object(modules[path]?.exports) as object).filter(each => typeof each === 'function').forEach(each => exported.add(each));
  }
  return exported.has(candidate);
}

/**
 * Whether an actor's class is a stock one. It must have a stock name, and extend no class that has one. If Node has loaded the base class
 * of all actors from Comunica's package, it must also have loaded this class from one. That does not hold for this project's own actors,
 * whose stock names have `Lateral`.
 */
export function hasStockClass(actor: object, isStockName: (name: string) => boolean): boolean {
  const lineage: { name: string }[] = [];
  for (let each: unknown = actor.constructor; typeof each === 'function' && each !== Function.prototype; each = Object.getPrototypeOf(each)) {
    lineage.push(each);
  }
  // A bundler may add a leading `_` or a trailing digit to a name.
  const isStock = ({ name }: { name: string }): boolean => [name, name.replace(/\d$/u, '')].some(each => isStockName(each.replace(/^_/u, '')));
  const [own, ...ancestors] = lineage;
  const isOurs = own.name.includes('Lateral');
  return isStock(own) && !ancestors.some(isStock) &&
    (isOurs || isExportedByComunica(own) || !isExportedByComunica(lineage.at(-1)!));
}
