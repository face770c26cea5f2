// The keys of the context entries that the evaluator reads and sets.
// Comunica finds an entry by the name of its key. So the keys are made here, which also works with a version that lacks one of them.
import type {
  KeysExpressionEvaluator, KeysHttp, KeysHttpProxy, KeysInitQuery, KeysQueryOperation, KeysQuerySourceIdentify,
} from '@comunica/context-entries';
import type { IActionContext, IActionContextKey } from '@comunica/types';

/** The equivalent of Comunica's `new ActionContextKey(name)`. */
export function contextKey<Value>(name: string): IActionContextKey<Value> {
  return { name, dummy: undefined };
}

/** Each key's name, under the member by which `@comunica/context-entries` exports it. A unit test compares the two. */
const NAMES = {
  baseIRI: 'actor-init-query:baseIRI',
  dataFactory: 'actor-init-query:dataFactory',
  functionArgumentsCache: 'actor-init-query:functionArgumentsCache',
  physicalQueryPlanLogger: 'actor-init-query:physicalQueryPlanLogger',
  physicalQueryPlanNode: 'actor-init-query:physicalQueryPlanNode',
  query: 'actor-init-query:query',
  queryString: 'actor-init-query:queryString',
  queryTimestamp: 'actor-init-query:queryTimestamp',
  serviceAllowFileTargets: 'actor-init-query:serviceAllowFileTargets',
  serviceAllowVariableTargets: 'actor-init-query:serviceAllowVariableTargets',
  httpProxyHandler: 'actor-http-proxy:httpProxyHandler',
  auth: 'bus-http:auth',
  fetch: 'bus-http:fetch',
  httpAbortSignal: 'bus-http:http-abort-controller',
  httpCache: 'bus-http:httpCache',
  httpRetryBodyAllowUnsafe: 'bus-http:http-retry-body-allow-unsafe',
  httpRetryCount: 'bus-http:http-retry-count',
  httpRetryDelayFallback: 'bus-http:http-retry-delay-fallback',
  httpRetryDelayLimit: 'bus-http:http-retry-delay-limit',
  httpRetryStatusCodes: 'bus-http:http-retry-status-codes',
  includeCredentials: 'bus-http:include-credentials',
  querySources: 'bus-query-operation:querySources',
  serviceSources: 'bus-query-operation:serviceSources',
  unionDefaultGraph: 'bus-query-operation:unionDefaultGraph',
  traverse: 'bus-query-source-identify:traverse',
  defaultTimeZone: 'utils-expression-evaluator:defaultTimeZone',
  extensionFunctionCreator: 'utils-expression-evaluator:extensionFunctionCreator',
  fullTermComparison: 'utils-expression-evaluator:fullTermComparison',
  nonLexicalComparison: 'utils-expression-evaluator:nonLexicalComparison',
  superTypeProvider: 'utils-expression-evaluator:superTypeProvider',
};

type ComunicaKeys = typeof KeysExpressionEvaluator & typeof KeysHttp & typeof KeysHttpProxy & typeof KeysInitQuery &
  typeof KeysQueryOperation & typeof KeysQuerySourceIdentify;

/** The keys, each with the type that Comunica gives its value. */
export const KEYS = Object.fromEntries(Object.entries(NAMES).map(([member, name]) =>
  [member, contextKey(`@comunica/${name}`)])) as Pick<ComunicaKeys, keyof typeof NAMES>;

/** Whether the user has set a SERVICE option. A Comunica that does not know the option leaves it under its short name. */
export function isAllowed(context: IActionContext, option: 'serviceAllowFileTargets' | 'serviceAllowVariableTargets'): boolean {
  return Boolean(context.get(KEYS[option]) ?? context.get(contextKey(option)));
}
