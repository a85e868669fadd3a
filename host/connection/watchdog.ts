const TICK_MS = 10;
/** A tick later than this means that the event loop was blocked, which is not the device's fault. */
const LONGEST_TICK_MS = 250;
/** Twice an FTDI chip's default latency timer, and a little more. */
const FIRST_RETRY_MS = 40;
const LONGEST_RETRY_MS = 500;

export interface Watched {
  /** Time that the bytes under way may take to cross the link. */
  transitMs(): number;
  /** Time that the device may work without a word, or undefined if nothing is expected of it. */
  workMs(): number | undefined;
  retry(): void;
  giveUp(reason: 'silent' | 'noisy' | 'stuck', afterMs: number): void;
}

/** Keeps the channel's three clocks: since the last retry, the last sound frame, the last progress. */
export class Watchdog {
  #timer: NodeJS.Timeout | undefined;
  #lastTick = 0;
  #retryMs = FIRST_RETRY_MS;
  #sinceRetry = 0;
  #sinceHeard = 0;
  #sinceProgress = 0;
  #troubles = 0;

  constructor(
    private readonly watched: Watched,
    private readonly timeoutMs: number,
  ) {}

  /** Starts the clocks unless they run. While they run, they keep Node alive. */
  watch(): void {
    if (this.#timer) return;
    this.progressed();
    this.#lastTick = performance.now();
    this.#timer = setInterval(() => {
      this.#tick();
    }, TICK_MS);
  }

  stop(): void {
    clearInterval(this.#timer);
    this.#timer = undefined;
  }

  heard(): void {
    this.#sinceHeard = 0;
  }

  /** A frame was damaged or lost. */
  troubled(): void {
    this.#troubles++;
  }

  /** A retry has just gone out, or the last one has been answered with work to redo. */
  retried(): void {
    this.#sinceRetry = 0;
  }

  progressed(): void {
    this.#sinceRetry = this.#sinceHeard = this.#sinceProgress = this.#troubles = 0;
    this.#retryMs = FIRST_RETRY_MS;
  }

  #tick(): void {
    const workMs = this.watched.workMs();
    if (workMs === undefined) {
      this.stop();
      return;
    }
    const now = performance.now();
    const elapsed = Math.min(now - this.#lastTick, LONGEST_TICK_MS);
    this.#lastTick = now;
    this.#sinceRetry += elapsed;
    this.#sinceHeard += elapsed;
    this.#sinceProgress += elapsed;

    const transitMs = this.watched.transitMs();
    const patience = this.timeoutMs + transitMs;
    // A few mishaps during long work are normal. A stream of them without progress is not.
    const noisy = this.#troubles > 3 + this.#sinceProgress / 2000;
    if (this.#sinceProgress > patience && noisy) {
      this.watched.giveUp('noisy', this.#sinceProgress);
    } else if (this.#sinceHeard > patience) {
      this.watched.giveUp('silent', this.#sinceHeard);
    } else if (this.#sinceProgress > patience + workMs) {
      this.watched.giveUp('stuck', this.#sinceProgress);
    } else if (this.#sinceRetry > this.#retryMs + transitMs) {
      this.#sinceRetry = 0;
      this.#retryMs = Math.min(2 * this.#retryMs, LONGEST_RETRY_MS, this.timeoutMs / 4);
      this.watched.retry();
    }
  }
}
