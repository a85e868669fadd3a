import { isatty } from 'node:tty';
import type { SerialPort } from 'serialport';

type Binding = Awaited<ReturnType<typeof SerialPort.binding.open>>;
type Poller = Extract<Binding, { poller: unknown }>['poller'];

export interface PortEvents {
  data(bytes: Uint8Array): void;
  failed(cause: unknown): void;
}

const READ_BYTES = 65_536;
const HANG_UP_CHECK_MS = 250;
/** Linux then sets an FTDI chip's latency timer to 1 ms instead of 16. */
const LOW_LATENCY = { lowLatency: true, dtr: true, rts: true, brk: false, cts: false };
/** libuv's flags for the poller's events. */
const POLL_FLAGS = { readable: 1, writable: 2 };

/**
 * serialport's poller arms only the event that it was last asked for, so a write that waits would
 * stall a read that waits, and the reverse.
 */
function armEveryAwaitedEvent(poller: Poller): void {
  const poll = poller.poll.bind(poller);
  poller.poll = (flags = 0) => {
    for (const [event, flag] of Object.entries(POLL_FLAGS))
      if (poller.listenerCount(event) > 0) flags |= flag;
    poll(flags);
  };
}

/**
 * Keeps one read and one write going on an open port. serialport's own stream is not used, since it
 * closes the descriptor while the thread pool may still be using it. The port then stays locked for a
 * while, and a late write can land in whichever file gets that descriptor next.
 */
export class PortPipes {
  readonly #calls = new Set<Promise<void>>();
  readonly #unsent: Uint8Array[] = [];
  #writing = false;
  #running = true;
  #hangUpCheck: NodeJS.Timeout | undefined;

  constructor(
    private readonly binding: Binding,
    private readonly events: PortEvents,
  ) {
    if ('poller' in binding) armEveryAwaitedEvent(binding.poller);
  }

  async start(): Promise<void> {
    // Opening discards stale bytes only at the standard rates.
    await this.#track(this.binding.flush());
    // Ports other than FTDI's refuse, harmlessly.
    if (this.#running) await this.#track(this.binding.set(LOW_LATENCY)).catch(() => undefined);
    if (!this.#running) return;
    this.#keepGoing(this.#read());
    if (!('poller' in this.binding)) return;
    // serialport can miss a hang-up, and then retries its read for ever. A terminal that has hung up
    // no longer answers as one, which gives it away.
    const { fd } = this.binding;
    this.#hangUpCheck = setInterval(() => {
      if (fd !== null && !isatty(fd)) this.events.failed('it hung up');
    }, HANG_UP_CHECK_MS).unref();
  }

  write(bytes: Uint8Array): void {
    if (!this.#running) return;
    this.#unsent.push(bytes);
    if (!this.#writing) this.#keepGoing(this.#drain());
  }

  /** Resolves once the port is free for another client. */
  async close(): Promise<void> {
    this.#running = false;
    clearInterval(this.#hangUpCheck);
    await this.#endCalls();
    // The kernel would otherwise wait to send what is queued to a device that may be gone.
    await this.binding.flush().catch(() => undefined);
    await this.binding.close();
  }

  async #endCalls(): Promise<void> {
    const { binding } = this;
    // On Windows there is no poller, and only closing ends a read.
    if (!('poller' in binding)) return;
    // A binding with no descriptor retries nothing, and stopping its poller wakes the calls that wait.
    const { fd } = binding;
    binding.fd = null;
    binding.poller.stop();
    await Promise.allSettled(this.#calls);
    binding.fd = fd;
  }

  async #read(): Promise<void> {
    const buffer = Buffer.allocUnsafe(READ_BYTES);
    while (this.#running) {
      const { bytesRead } = await this.binding.read(buffer, 0, READ_BYTES);
      this.events.data(Buffer.from(buffer.subarray(0, bytesRead)));
    }
  }

  async #drain(): Promise<void> {
    this.#writing = true;
    while (this.#running && this.#unsent.length > 0)
      await this.binding.write(Buffer.concat(this.#unsent.splice(0)));
    this.#writing = false;
  }

  #keepGoing(loop: Promise<void>): void {
    this.#track(loop).catch((cause: unknown) => {
      if (this.#running) this.events.failed(cause);
    });
  }

  #track(call: Promise<void>): Promise<void> {
    this.#calls.add(call);
    return call.finally(() => this.#calls.delete(call));
  }
}
