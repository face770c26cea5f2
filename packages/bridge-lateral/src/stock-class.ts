// Tells a class that Comunica ships from a subclass or a fork that has the same name.

/** The entry of a module of Comunica's in Node's list of loaded modules. */
const COMUNICA_MODULE = /[\\/]node_modules[\\/]@comunica[\\/][^\\/]+[\\/]lib[\\/][^\\/]+$/u;

/** The part of Node's `process` by which its loaded modules are found. Browsers have none. */
interface Process {
  execPath: string;
  getBuiltinModule?: (name: 'module') => { createRequire: (path: string) => { cache: Record<string, { exports: unknown } | undefined> } };
}

/** The answers of {@link isExportedByComunica} so far. They are facts about classes, and so are the same for all engines. */
const isExported = new WeakMap<object, boolean>();

/** Whether a module that Node has loaded from one of Comunica's packages exports this very class. In a bundle, none does. */
function isExportedByComunica(candidate: object): boolean {
  if (!isExported.has(candidate)) {
    isExported.set(candidate, false);
    const { process } = globalThis as { process?: Process };
    const modules = process?.getBuiltinModule?.('module').createRequire(process.execPath).cache ?? {};
    for (const path of Object.keys(modules).filter(each => COMUNICA_MODULE.test(each))) {
      Object.values(Object(modules[path]?.exports) as object).forEach(each => typeof each === 'function' && isExported.set(each, true));
    }
  }
  return isExported.get(candidate)!;
}

/**
 * Whether a class is Comunica's own, by its identity. It is `undefined` in a bundle, which keeps no record of where a class came from.
 * @param known A class that is surely Comunica's, and shows whether the engine is bundled.
 */
export function isComunicaClass(candidate: object, known: object): boolean | undefined {
  return isExportedByComunica(known) ? isExportedByComunica(candidate) : undefined;
}

/** A class, and then the classes that it extends. */
export function lineageOf(constructor: unknown): { name: string }[] {
  return typeof constructor === 'function' && constructor !== Function.prototype ?
    [constructor, ...lineageOf(Object.getPrototypeOf(constructor))] :
    [];
}
