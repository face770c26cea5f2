import { statSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { flatten, type Operation } from '@comunica-lateral/algebra-lateral/internal';
import { ActorDereferenceFile } from '@comunica/actor-dereference-file';
import type { IActionDereference, IActorDereferenceArgs, IActorDereferenceOutput } from '@comunica/bus-dereference';
import { KeysInitQuery, KeysQueryOperation } from '@comunica/context-entries';
import { ActionContextKey, failTest, type IActorTest, passTestVoid, type TestResult } from '@comunica/core';
import type { IActionContext } from '@comunica/types';

/** Set by the HTTP program, to what its operator allowed. No request can add to that. */
const SERVED = new ActionContextKey<{ sources: unknown[]; services: boolean }>('@comunica-lateral/config-lateral:served');

function urlsOf(source: unknown): unknown[] {
  return typeof source === 'object' && source && 'value' in source ? [source.value].flat() : [source];
}

function isLoaded(url: string, context: IActionContext): boolean {
  const query = context.get(KeysInitQuery.query) as Operation | undefined;
  return query !== undefined && flatten(query).some(each => each.type === 'load' && urlsOf(each.source).includes(url));
}

function isAllowed(url: string, context: IActionContext): boolean {
  const served = context.get(SERVED);
  if (served) {
    return served.sources.flatMap(urlsOf).includes(url) || (served.services && !isLoaded(url, context));
  }
  return Boolean(context.get(KeysInitQuery.serviceAllowFileTargets)) ||
    (context.get(KeysQueryOperation.querySources) ?? []).some(({ source }) => source.referenceValue === url) ||
    (context.get(KeysInitQuery.querySourcesUnidentified) ?? []).flatMap(urlsOf).includes(url) ||
    isLoaded(url, context);
}

function findProblem(url: string, context: IActionContext): string | undefined {
  if (!isAllowed(url, context)) {
    return `${url} is a local file and not one of the sources. SERVICE may only read it with serviceAllowFileTargets, ` +
      'and LOAD never over HTTP.';
  }
  const stats = statSync(url.startsWith('file://') ? fileURLToPath(url) : url, { throwIfNoEntry: false });
  return stats ? stats.isDirectory() ? `${url} is a folder, not a file.` : undefined : `The file ${url} does not exist.`;
}

/**
 * Reads only the local files that the user named. Comunica's file actor reads any, and its newest release ignores
 * the flag by which Comunica keeps SERVICE from doing so.
 */
export class ActorDereferenceAllowedFile extends ActorDereferenceFile {
  // Components.js reads the parameters from a constructor of the class itself.
  public constructor(args: IActorDereferenceArgs) {
    super(args);
  }

  public override async test({ url }: IActionDereference): Promise<TestResult<IActorTest>> {
    return /^(?!file:)[a-z][a-z\d+.-]+:\/\//iu.test(url) ? failTest('This actor only reads local files') : passTestVoid();
  }

  public override async run(action: IActionDereference): Promise<IActorDereferenceOutput> {
    const problem = findProblem(action.url, action.context);
    return problem ? this.handleDereferenceErrors(action, new Error(problem)) : super.run(action);
  }
}
