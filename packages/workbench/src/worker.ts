// The web worker that parses and runs queries, so that the page stays responsive and can stop a query at any point.
import { build, hasLateralOrSealed, type Operation, prefixesOf, rewriteForEngine } from '@comunica-lateral/algebra-lateral/internal';
import { QueryEngine } from '@comunica-lateral/query-sparql-lateral';
import { WarningLogger } from '@comunica-lateral/query-sparql-lateral/lib/WarningLogger';
import { adviceFor, codeOf, diagnose } from '@comunica-lateral/query-sparql-lateral/lib/diagnosis';
import { formOf, type Table, tableOf } from '@comunica-lateral/query-sparql-lateral/lib/rows';
import type { Cells, Finding, PlanNode, Report, Task } from './messages';
import { askServer, planAtServer } from './server';
import { BASE_IRI, type OpenedSource, openSource, prefixesOfSource } from './sources';

/** Rows go to the page in batches. A batch is sent when it is full, or when it has waited this long. */
const MAX_BATCH_DELAY_MS = 50;
const MAX_BATCH_ROWS = 2_000;

const engine = new QueryEngine();
const sendReport = (report: Report): void => postMessage(report);
const log = new WarningLogger(message => sendReport({ type: 'warning', message }));
const contextFor = ({ sources }: OpenedSource): Parameters<typeof engine.query<string>>[1] & object =>
  ({ sources, baseIRI: BASE_IRI, log, readOnly: true });

async function parse(query: string): Promise<Operation> {
  return (await engine.explain(query, { sources: [], baseIRI: BASE_IRI }, 'parsed')).data;
}

/**
 * Marks each left variable that a sub-select uses without projecting it. The warning only names the variables, so each is marked at its
 * first use after the first SELECT that follows a LATERAL.
 */
function warningsFor(query: string, operation: Operation): Finding[] {
  const message = hasLateralOrSealed(operation) ? rewriteForEngine(operation, query).warnings[0] : undefined;
  const code = codeOf(query);
  const start = /\bLATERAL\b[^]*?\bSELECT\b/iu.exec(code);
  const uses = [...code.matchAll(/[?$][\p{L}\p{N}_]+/gu)].filter(({ index }) => !start || index > start.index + start[0].length);
  return [...new Set(message?.match(/\?[\p{L}\p{N}_]+/gu))].map((name) => {
    const from = uses.find(([use]) => use.slice(1) === name.slice(1))?.index ?? 0;
    return { from, to: from + name.length, severity: 'warning', message: message! };
  });
}

async function findingsFor({ query, source }: Task): Promise<Finding[]> {
  try {
    return warningsFor(query, await parse(query));
  } catch (error: unknown) {
    const diagnosis = diagnose(query, error as Error) ?? { from: 0, to: 0, cause: (error as Error).message };
    return [{ from: diagnosis.from, to: diagnosis.to, severity: 'error', message: adviceFor(diagnosis, await prefixesOfSource(source)) }];
  }
}

async function answerInWorker(query: string, opened: OpenedSource): Promise<Table | boolean> {
  const result = await engine.query(query, contextFor(opened));
  return result.resultType === 'bindings' || result.resultType === 'quads' ? tableOf(result) : Boolean(await result.execute());
}

async function run({ query, source }: Task): Promise<void> {
  const form = formOf(await parse(query));
  if (form === 'void') {
    throw new Error('The workbench runs queries, not updates.');
  }
  const answer = source.kind === 'server' ? await askServer(query, form) : await answerInWorker(query, await openSource(source));
  const isBoolean = typeof answer === 'boolean';
  const { head, rows } = isBoolean ? { head: ['answer'], rows: [[build.boolean(answer)]] } : answer;
  sendReport({ type: 'head', head, isBoolean, prefixes: { ...await prefixesOfSource(source), ...prefixesOf(query) } });
  const batch: Cells[] = [];
  let sentAt = performance.now();
  const flush = (): void => {
    sentAt = performance.now();
    if (batch.length > 0) {
      sendReport({ type: 'rows', rows: batch.splice(0) });
    }
  };
  const timer = setInterval(flush, MAX_BATCH_DELAY_MS);
  try {
    for await (const row of rows) {
      // Each term is copied, because it may keep its members in getters, which `postMessage` would lose.
      batch.push(row.map(term => term && build.DF.fromTerm(term)));
      if (batch.length >= MAX_BATCH_ROWS || performance.now() > sentAt + MAX_BATCH_DELAY_MS) {
        flush();
      }
    }
  } finally {
    clearInterval(timer);
    flush();
  }
}

async function perform(task: Task): Promise<void> {
  const { action, query, source } = task;
  const findings = await findingsFor(task);
  const fault = findings.find(({ severity }) => severity === 'error');
  if (action === 'check') {
    sendReport({ type: 'findings', findings });
  } else if (fault) {
    throw new Error(`Line ${query.slice(0, fault.from).split('\n').length}: ${fault.message}`);
  } else if (action === 'run') {
    findings.forEach(({ message }) => sendReport({ type: 'warning', message }));
    await run(task);
  } else {
    const plan = source.kind === 'server' ?
      planAtServer(query) :
      engine.explain(query, contextFor(await openSource(source)), 'physical-json').then(({ data }) => data as PlanNode);
    sendReport({ type: 'plan', plan: JSON.parse(JSON.stringify(await plan)) as PlanNode });
  }
}

addEventListener('message', ({ data }: MessageEvent<Task>) => {
  perform(data).then(() => sendReport({ type: 'end' }), (error: Error) => sendReport({ type: 'end', error: error.message }));
});
