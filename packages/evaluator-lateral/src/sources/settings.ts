/** Each can be set in the actor's config, and under the same name in a query's context. */
export interface Settings {
  lateralPath: 'prepared' | 'general';
  lateralValues: 'standard' | 'comunica';
  lateralBatchSize: number;
  lateralConcurrency: number;
  lateralMemory: number;
  lateralEndpoints: 'probe' | 'always' | 'never';
}

type Lookup = (name: keyof Settings) => unknown;

function choice<T extends string>(lookup: Lookup, name: keyof Settings, choices: T[]): T {
  const value = lookup(name) ?? choices[0];
  if (!choices.includes(value as T)) {
    throw new Error(`${name} must be one of ${choices.join(', ')}, not ${String(value)}.`);
  }
  return value as T;
}

function count(lookup: Lookup, name: keyof Settings, fallback: number): number {
  const value = lookup(name) ?? fallback;
  if (typeof value !== 'number' || !Number.isSafeInteger(value) || value < 1) {
    throw new Error(`${name} must be a whole number of at least 1, not ${String(value)}.`);
  }
  return value;
}

function megabytes(lookup: Lookup, name: keyof Settings, fallback: number): number {
  const value = lookup(name) ?? fallback;
  if (typeof value !== 'number' || !(value >= 0)) {
    throw new Error(`${name} must be a number of megabytes, not ${String(value)}.`);
  }
  return value;
}

export function readSettings(lookup: Lookup): Settings {
  return {
    lateralPath: choice(lookup, 'lateralPath', ['prepared', 'general']),
    lateralValues: choice(lookup, 'lateralValues', ['standard', 'comunica']),
    lateralBatchSize: count(lookup, 'lateralBatchSize', 100),
    lateralConcurrency: count(lookup, 'lateralConcurrency', 4),
    lateralMemory: megabytes(lookup, 'lateralMemory', 256),
    lateralEndpoints: choice(lookup, 'lateralEndpoints', ['probe', 'always', 'never']),
  };
}
