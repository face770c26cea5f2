import { nextTurn, Pause } from './pausable';

const TICKS_PER_CHECK = 256;

const TURN_MILLISECONDS = 10;

/** Tells long loops when to give the event loop a turn. */
export class TimeSlice {
  private ticks = 0;
  private deadline = performance.now() + TURN_MILLISECONDS;

  public isOver(work = 1): boolean {
    this.ticks += work;
    if (this.ticks < TICKS_PER_CHECK) {
      return false;
    }
    this.ticks = 0;
    return performance.now() > this.deadline;
  }

  public pause(): Pause {
    return new Pause(nextTurn().then(() => this.deadline = performance.now() + TURN_MILLISECONDS));
  }
}
