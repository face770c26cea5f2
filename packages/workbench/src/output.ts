// The output half of a tab: the status line, the table of results and the plan.
import { csvWriter, spreadsheetWriter } from '@comunica-lateral/results-lateral/lib/csv';
import { printableLines } from '@comunica-lateral/results-lateral/lib/printable';
import { byId, counted } from './dom';
import { saveCsv, saveJson } from './download';
import type { Report, Task } from './messages';
import { drawPlan } from './plan';
import { ResultTable } from './table';
import { STOPPED, TaskWorker } from './task-worker';

/** A browser cannot scroll through many more, and an endless query must not fill its memory. */
const MAX_ROWS = 500_000;
const CLOCK_INTERVAL_MS = 100;

const stopButton = byId<HTMLButtonElement>('stop');

function durationText(milliseconds: number): string {
  return milliseconds < 1_000 ? `${Math.round(milliseconds)} ms` : `${(milliseconds / 1_000).toFixed(1)} s`;
}

/** Runs a tab's queries, and shows their results and plans. Only the current tab's output is in the document, and the others run on. */
export class Output {
  private readonly root = document.importNode(byId<HTMLTemplateElement>('output-template').content.firstElementChild!, true);
  private readonly scroller = this.part('scroller');
  private readonly plan = this.part('plan');
  private readonly filter = this.part<HTMLInputElement>('filter');
  private readonly worker = new TaskWorker();
  private readonly warnings = new Set<string>();
  private table: ResultTable | undefined;
  private isBoolean = false;
  /** The query whose results are shown. */
  private task: Omit<Task, 'action'> | undefined;
  /** Whether that query has finished and its plan is still to be drawn. */
  private needsPlan = false;
  private isRunning = false;
  private latestTaskId = 0;
  private startedAt = 0;
  private scrollTop = 0;

  public constructor() {
    this.part('spreadsheet').onclick = (): void => saveCsv(this.table!, spreadsheetWriter);
    this.part('csv').onclick = (): void => saveCsv(this.table!, csvWriter);
    this.part('json').onclick = (): void => saveJson(this.table!, this.isBoolean);
    this.part('show-results').onclick = (): void => this.showView(false);
    this.part('show-plan').onclick = (): void => this.showView(true);
    this.filter.oninput = (): void => {
      this.table?.filterBy(this.filter.value);
      this.updateControls();
    };
    this.invite();
  }

  /** Takes this output out of the page. An element forgets there how far it was scrolled. */
  public detach(): void {
    this.scrollTop = this.scroller.scrollTop;
    this.root.remove();
  }

  public attach(): void {
    byId('output').append(this.root);
    this.scroller.scrollTop = this.scrollTop;
    this.table?.draw();
    this.updateControls();
  }

  public showStatus(text: string, className: 'running' | 'done' | 'failed'): void {
    Object.assign(this.part('message'), { textContent: printableLines(text), className });
    this.part('elapsed').hidden = true;
  }

  public invite(): void {
    this.showStatus('Press Run, or Ctrl+Enter.', 'done');
  }

  public stop(): void {
    this.worker.stop();
  }

  /** Stops the query, and frees its worker and its rows. */
  public dispose(): void {
    this.worker.dispose();
    this.table = undefined;
    this.scroller.replaceChildren();
    this.scroller.onscroll = null;
  }

  /** Resolves to whether the query has run to its end. */
  public async run(task: Omit<Task, 'action'>): Promise<boolean> {
    [this.task, this.table, this.needsPlan, this.filter.value] = [task, undefined, false, ''];
    this.warnings.clear();
    [this.scroller, this.plan, this.part('warning')].forEach(part => part.replaceChildren());
    const isComplete = await this.perform({ ...task, action: 'run' });
    if (isComplete) {
      this.needsPlan = true;
      this.showView(!this.plan.hidden);
    }
    return isComplete;
  }

  private part<Type extends HTMLElement = HTMLElement>(id: string): Type {
    return this.root.querySelector(`#${id}`)!;
  }

  /** Shows the results or the plan. Getting the plan runs the query a second time, so that waits until the plan is shown. */
  private showView(isPlan: boolean): void {
    [this.scroller.hidden, this.plan.hidden] = [isPlan, !isPlan];
    [this.part('show-results').ariaPressed, this.part('show-plan').ariaPressed] = [String(!isPlan), String(isPlan)];
    this.table?.draw();
    if (isPlan && this.needsPlan) {
      this.needsPlan = false;
      void this.perform({ ...this.task!, action: 'plan' });
    }
  }

  private get rowCountText(): string {
    return counted(this.table?.total ?? 0, 'row');
  }

  private updateControls(): void {
    const shown = this.table?.rows.length ?? 0;
    ['spreadsheet', 'csv', 'json'].forEach(id => this.part<HTMLButtonElement>(id).disabled = this.isRunning || shown === 0);
    this.filter.disabled = !this.table;
    this.part('matches').textContent = this.filter.value ? `${shown.toLocaleString('en')} shown` : '';
    if (this.root.isConnected) {
      if (document.activeElement === stopButton && !this.isRunning) {
        byId('run').focus();
      }
      stopButton.disabled = !this.isRunning;
    }
  }

  /** Runs a task and shows its status. Resolves to false if the task failed, was stopped, or was replaced by a newer one. */
  private async perform(task: Task): Promise<boolean> {
    const taskId = ++this.latestTaskId;
    const elapsed = this.part('elapsed');
    // The time shown is that of the query, and stays when its plan is fetched.
    const showTime = (): void => void (task.action === 'run' && (elapsed.textContent = durationText(performance.now() - this.startedAt)));
    const clock = setInterval(showTime, CLOCK_INTERVAL_MS);
    [this.isRunning, this.startedAt] = [true, performance.now()];
    this.showRunning('Running…');
    showTime();
    const error = await this.worker.perform(task, report => this.receive(report));
    clearInterval(clock);
    if (taskId !== this.latestTaskId) {
      return false;
    }
    showTime();
    this.isRunning = false;
    this.table?.finish();
    this.updateControls();
    const isFailure = error !== undefined && error !== STOPPED;
    this.showStatus(isFailure ? error : `${error ? 'Stopped after ' : ''}${this.rowCountText}`, isFailure ? 'failed' : 'done');
    elapsed.hidden = isFailure;
    return error === undefined;
  }

  private showRunning(text: string): void {
    this.showStatus(text, 'running');
    this.part('elapsed').hidden = false;
    this.updateControls();
  }

  private receive(report: Report): void {
    if (report.type === 'start') {
      // A new worker first loads the engine, which is no part of the query's time.
      this.startedAt = performance.now();
    } else if (report.type === 'head') {
      [this.table, this.isBoolean] = [new ResultTable(this.scroller, report.head, report.prefixes), report.isBoolean];
    } else if (report.type === 'rows') {
      this.table!.add(report.rows);
      this.showRunning(`Running… ${this.rowCountText}`);
      if (this.table!.total > MAX_ROWS) {
        this.worker.stop(`Stopped after ${this.rowCountText}, which is all that this page holds. The command line takes any number.`);
      }
    } else if (report.type === 'plan') {
      this.plan.replaceChildren(drawPlan(report.plan));
    } else if (report.type === 'warning') {
      this.part('warning').textContent = printableLines([...this.warnings.add(report.message)].slice(0, 5).join('\n'));
    }
  }
}
