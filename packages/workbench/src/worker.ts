// The web worker that parses and runs queries, so that the page stays responsive and can stop a query at any point.
import { build, findMistakes, type Operation, prefixesOf } from '@comunica-lateral/algebra-lateral/internal';
import { QueryEngine } from '@comunica-lateral/query-sparql-lateral';
import { WarningLogger } from '@comunica-lateral/query-sparql-lateral/lib/WarningLogger';
import { adviceFor, diagnose, plainMessage } from '@comunica-lateral/query-sparql-lateral/lib/diagnosis';
import { type Form, formOf, type Table, tableOf } from '@comunica-lateral/query-sparql-lateral/lib/rows';
import type * as RDF from '@rdfjs/types';
import { analyse } from './analysis';
import type { Analysis, Cells, PlanNode, Report, Task } from './messages';
import { askServer, planAtServer } from './server';
import { BASE_IRI, openSource, prefixesOfSource } from './sources';
import { readSummary, summaryQuery } from './summary';

/** Rows go to the page in batches. A batch is sent when it is full, or when it has waited this long. */
const MAX_BATCH_DELAY_MS = 50;
const MAX_BATCH_ROWS = 2_000;

const engine = new QueryEngine();
const sendReport = (report: Report): void => postMessage(report);

/** The engine's warnings of mistakes in the text are left out, because the analysis gives them for every source. */
async function contextFor({ query, source, isUnion }: Task): Promise<Parameters<typeof engine.query<string>>[1] & object> {
  const known = findMistakes([await parse(query)]).map(({ message }) => message);
  const log = new WarningLogger(message => known.includes(message) ? undefined : sendReport({ type: 'warning', message }));
  return { ...await openSource(source), baseIRI: BASE_IRI, log, readOnly: true, unionDefaultGraph: isUnion };
}

async function parse(query: string): Promise<Operation> {
  return (await engine.explain(query, { sources: [], baseIRI: BASE_IRI }, 'parsed')).data;
}

async function analysisOf({ query, source }: Task): Promise<Analysis> {
  try {
    return analyse(query, await parse(query), BASE_IRI);
  } catch (error: unknown) {
    const diagnosis = diagnose(query, error as Error) ?? { from: 0, to: 0, cause: (error as Error).message };
    const message = adviceFor(diagnosis, await prefixesOfSource(source));
    return { findings: [{ from: diagnosis.from, to: diagnosis.to, severity: 'error', message }], visible: [] };
  }
}

async function answerOf(task: Task, form: Exclude<Form, 'void'>): Promise<Table | boolean> {
  if (task.source.kind === 'server') {
    return askServer(task, form);
  }
  const result = await engine.query(task.query, await contextFor(task));
  return result.resultType === 'bindings' || result.resultType === 'quads' ? tableOf(result) : Boolean(await result.execute());
}

/** A copy of a term as plain data. A term may keep its members in getters, which `postMessage` would lose. */
function copyOf(term: RDF.Term): RDF.Term {
  if (term.termType === 'Quad') {
    return build.DF.quad(copyOf(term.subject), copyOf(term.predicate), copyOf(term.object));
  }
  return term.termType === 'Literal' && term.direction ?
    build.DF.literal(term.value, { language: term.language, direction: term.direction }) :
    build.DF.fromTerm(term);
}

async function summarize(task: Task): Promise<void> {
  const { source } = task;
  const isLocal = source.kind === 'server' ? source.isLocal : source.kind !== 'endpoint';
  const table = await answerOf({ ...task, query: summaryQuery(isLocal) }, 'bindings') as Table;
  const rows: Cells[] = [];
  for await (const cells of table.rows) {
    rows.push(cells);
  }
  sendReport({ type: 'summary', summary: readSummary(table.head, rows, isLocal, await prefixesOfSource(source)) });
}

async function run(task: Task): Promise<void> {
  const { query, source } = task;
  const form = formOf(await parse(query));
  if (form === 'void') {
    throw new Error('The workbench runs queries, not updates.');
  }
  sendReport({ type: 'start' });
  const answer = await answerOf(task, form);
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
      batch.push(row.map(term => term && copyOf(term)));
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
  if (action === 'summarize') {
    return summarize(task);
  }
  const analysis = await analysisOf(task);
  const fault = analysis.findings.find(({ severity }) => severity === 'error');
  if (action === 'check') {
    sendReport({ type: 'analysis', analysis });
  } else if (fault) {
    throw new Error(`Line ${query.slice(0, fault.from).split('\n').length}: ${fault.message}`);
  } else if (action === 'run') {
    analysis.findings.forEach(({ message }) => sendReport({ type: 'warning', message }));
    await run(task);
  } else {
    const plan = source.kind === 'server' ?
      planAtServer(task) :
      engine.explain(query, await contextFor(task), 'physical-json').then(({ data }) => data as PlanNode);
    sendReport({ type: 'plan', plan: JSON.parse(JSON.stringify(await plan)) as PlanNode });
  }
}

addEventListener('message', ({ data }: MessageEvent<Task>) => {
  perform(data).then(() => sendReport({ type: 'end' }), (error: Error) => sendReport({ type: 'end', error: plainMessage(error.message) }));
});
