// The output half of the page: the status line, the table of results and the plan.
import { byId } from './dom';
import { saveCsv, saveJson } from './download';
import type { Report, Task } from './messages';
import { drawPlan } from './plan';
import { ResultTable } from './table';
import { STOPPED, TaskWorker } from './task-worker';

/** A browser cannot scroll through many more, and an endless query must not fill its memory. */
const MAX_ROWS = 500_000;

const [message, warning, scroller, plan] = ['message', 'warning', 'scroller', 'plan'].map(id => byId(id));
const [stop, csv, json, showResults, showPlan] =
  ['stop', 'csv', 'json', 'show-results', 'show-plan'].map(id => byId<HTMLButtonElement>(id));

export function showStatus(textContent: string, className: 'running' | 'done' | 'failed'): void {
  Object.assign(message, { textContent, className });
}

/** Runs queries, and shows their results and plans. */
export class Output {
  private readonly worker = new TaskWorker();
  private readonly warnings = new Set<string>();
  private table: ResultTable | undefined;
  private isBoolean = false;
  /** The query whose results are shown. */
  private task: Omit<Task, 'action'> | undefined;
  /** Whether that query has finished and its plan is still to be drawn. */
  private needsPlan = false;
  private latestTaskId = 0;

  public constructor() {
    stop.onclick = (): void => this.worker.stop();
    csv.onclick = (): void => saveCsv(this.table!);
    json.onclick = (): void => saveJson(this.table!, this.isBoolean);
    showResults.onclick = (): void => this.showTab(false);
    showPlan.onclick = (): void => this.showTab(true);
  }

  public async run(task: Omit<Task, 'action'>): Promise<void> {
    [this.task, this.table, this.needsPlan] = [task, undefined, false];
    this.warnings.clear();
    [scroller, plan, warning].forEach(part => part.replaceChildren());
    if (await this.perform({ ...task, action: 'run' })) {
      this.needsPlan = true;
      this.showTab(!plan.hidden);
    }
  }

  /** Shows the results or the plan. Getting the plan runs the query a second time, so that waits until the plan is shown. */
  private showTab(isPlan: boolean): void {
    [scroller.hidden, plan.hidden] = [isPlan, !isPlan];
    [showResults.ariaPressed, showPlan.ariaPressed] = [String(!isPlan), String(isPlan)];
    this.table?.draw();
    if (isPlan && this.needsPlan) {
      this.needsPlan = false;
      void this.perform({ ...this.task!, action: 'plan' });
    }
  }

  private get rowCountText(): string {
    const rows = this.table?.rows.length ?? 0;
    return `${rows.toLocaleString('en')} ${rows === 1 ? 'row' : 'rows'}`;
  }

  /** Runs a task and shows its status. Resolves to false if the task failed, was stopped, or was replaced by a newer one. */
  private async perform(task: Task): Promise<boolean> {
    const taskId = ++this.latestTaskId;
    [stop.disabled, csv.disabled, json.disabled] = [false, true, true];
    showStatus('Running…', 'running');
    const error = await this.worker.perform(task, report => this.receive(report));
    if (taskId !== this.latestTaskId) {
      return false;
    }
    if (document.activeElement === stop) {
      byId('run').focus();
    }
    this.table?.finish();
    [stop.disabled, csv.disabled, json.disabled] = [true, !this.table?.rows.length, !this.table?.rows.length];
    if (error === undefined) {
      showStatus(this.rowCountText, 'done');
    } else if (error === STOPPED) {
      showStatus(`Stopped after ${this.rowCountText}`, 'done');
    } else {
      showStatus(error, 'failed');
    }
    return error === undefined;
  }

  private receive(report: Report): void {
    if (report.type === 'head') {
      [this.table, this.isBoolean] = [new ResultTable(scroller, report.head, report.prefixes), report.isBoolean];
    } else if (report.type === 'rows') {
      this.table!.add(report.rows);
      showStatus(`Running… ${this.rowCountText}`, 'running');
      if (this.table!.rows.length > MAX_ROWS) {
        this.worker.stop(`Stopped after ${this.rowCountText}, which is all that this page holds. The command line takes any number.`);
      }
    } else if (report.type === 'plan') {
      plan.replaceChildren(drawPlan(report.plan));
    } else if (report.type === 'warning') {
      warning.textContent = [...this.warnings.add(report.message)].slice(0, 5).join('\n');
    }
  }
}
