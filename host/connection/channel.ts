import { randomInt } from 'node:crypto';
import { LonghandError } from '../../protocol/errors.js';
import {
  encodeFrame,
  FrameKind,
  FrameParser,
  PROTOCOL_VERSION,
  type Frame,
} from '../../protocol/frames.js';
import type { Link, LinkOpener } from '../link/link.js';
import { hexOf, trace, traceFrame } from './trace.js';
import { Watchdog } from './watchdog.js';

/** What has crossed the link since it was opened. */
export interface LinkCounters {
  bytesSent: number;
  bytesReceived: number;
  /** Frames from the device that failed their check. */
  crcErrors: number;
  /** Times that the device reported a damaged or missing frame. */
  missedByDevice: number;
  /** Times that the host asked where the device stands, after an error or a silence. */
  resyncs: number;
  /** Requests sent again. */
  retries: number;
}

export interface ChannelEvents {
  message(payload: Uint8Array): void;
  /** The channel is finished, and its link is closing. */
  failed(error: LonghandError): void;
  /** How long the device may work without a word, or undefined if it owes nothing. */
  workMs(): number | undefined;
}

const NO_PAYLOAD = new Uint8Array(0);
/** Reply bytes that may go unacknowledged: half of what the smallest device can spare. */
const ACK_EVERY_BYTES = 512;
/** A full reply with its framing, which may be ahead of any answer. */
const REPLY_ALLOWANCE_BYTES = 600;

const distance = (from: number, to: number): number => (to - from) & 0xffff;

function encoded(fields: Omit<Frame, 'version'>): Buffer {
  const frame = { version: PROTOCOL_VERSION, ...fields };
  traceFrame('sent', frame);
  return encodeFrame(frame);
}

/** Messages that arrive once and in order, or a typed error. docs/protocol.md has the rules. */
export class Channel {
  readonly counters: LinkCounters = {
    bytesSent: 0,
    bytesReceived: 0,
    crcErrors: 0,
    missedByDevice: 0,
    resyncs: 0,
    retries: 0,
  };

  readonly #parser = new FrameParser();
  readonly #watchdog: Watchdog;
  readonly #nonce = { sequence: randomInt(0x10000), ack: randomInt(0x10000) };
  #link: Link | undefined;
  #closing: Promise<void> | undefined;
  #state: 'opening' | 'open' | 'syncing' | 'ended' = 'opening';

  /** Requests not yet acknowledged. The first has the number `#oldest`; `#sent` of them have left. */
  readonly #requests: Uint8Array[] = [];
  #requestBytes = 0;
  #oldest = 0;
  #sent = 0;
  /** Our place in the replies, and the place that the device last heard of. */
  #received = 0;
  #acknowledged = 0;
  /** The syncs of the present recovery. An answer to any of them will do. */
  #firstSync = 0;
  #lastSync = 0;
  #flushDue = false;

  constructor(
    private readonly events: ChannelEvents,
    timeoutMs: number,
  ) {
    this.#watchdog = new Watchdog(
      {
        transitMs: () => this.#transitMs(),
        workMs: () => this.events.workMs() ?? (this.#isSettled() ? undefined : 0),
        retry: () => {
          this.#probe();
        },
        giveUp: (reason, afterMs) => {
          this.fail(this.#explainTimeout(reason, afterMs));
        },
      },
      timeoutMs,
    );
  }

  /** Opens the link and starts a session. The device's first message follows by itself. */
  async connect(openLink: LinkOpener): Promise<void> {
    const link = await openLink({
      data: (bytes) => {
        this.#receive(bytes);
      },
      lost: (error) => {
        this.fail(error);
      },
    });
    if (this.#state === 'ended') return link.close();
    this.#link = link;
    trace('opened %s', link.name);
    this.#watchdog.watch();
    this.#probe();
  }

  send(payload: Uint8Array): void {
    this.#requests.push(payload);
    this.#requestBytes += payload.length;
    this.#watchdog.watch();
    if (this.#flushDue) return;
    // Requests made in one turn of the event loop leave in one write.
    this.#flushDue = true;
    queueMicrotask(() => {
      this.#flushDue = false;
      this.#flush();
    });
  }

  fail(error: LonghandError): void {
    if (this.#state === 'ended') return;
    this.close().catch(() => undefined);
    this.events.failed(error);
  }

  get bytesPerSecond(): number {
    return this.#link?.bytesPerSecond ?? Infinity;
  }

  close(): Promise<void> {
    this.#state = 'ended';
    this.#watchdog.stop();
    return (this.#closing ??= this.#link?.close() ?? Promise.resolve());
  }

  #isSettled(): boolean {
    return this.#state === 'open' && this.#requests.length === 0;
  }

  #transitMs(): number {
    return (1000 * (this.#requestBytes + REPLY_ALLOWANCE_BYTES)) / this.bytesPerSecond;
  }

  #frame(kind: number, sequence: number, payload: Uint8Array = NO_PAYLOAD): Buffer {
    this.#acknowledged = this.#received;
    return encoded({ kind, sequence: sequence & 0xffff, ack: this.#received, payload });
  }

  #write(bytes: Buffer): void {
    this.counters.bytesSent += bytes.length;
    this.#link?.write(bytes);
  }

  #flush(): void {
    if (this.#state !== 'open') return;
    const frames = this.#requests
      .slice(this.#sent)
      .map((payload) => this.#frame(FrameKind.Request, this.#oldest + this.#sent++, payload));
    if (distance(this.#acknowledged, this.#received) >= ACK_EVERY_BYTES) {
      frames.push(this.#frame(FrameKind.Request, this.#oldest + this.#sent));
    }
    if (frames.length > 0) this.#write(Buffer.concat(frames));
  }

  /** Asks for a session or, having one, where the device stands. No request leaves meanwhile. */
  #probe(): void {
    if (this.#state === 'opening') {
      this.#write(encoded({ kind: FrameKind.Open, payload: NO_PAYLOAD, ...this.#nonce }));
      return;
    }
    this.#lastSync = (this.#lastSync + 1) & 0xffff;
    if (this.#state === 'open') this.#firstSync = this.#lastSync;
    this.#state = 'syncing';
    this.counters.resyncs++;
    this.#watchdog.watch();
    this.#watchdog.retried();
    this.#write(this.#frame(FrameKind.Sync, this.#lastSync));
  }

  #recover(): void {
    this.#watchdog.troubled();
    if (this.#state === 'open') this.#probe();
  }

  #receive(bytes: Uint8Array): void {
    this.counters.bytesReceived += bytes.length;
    // What a device sends before it has answered is the best clue to a wrong baud rate.
    if (trace.enabled && this.#state === 'opening') trace('received bytes: %s', hexOf(bytes));
    for (const frame of this.#parser.push(bytes)) {
      traceFrame('received', frame);
      if (this.#state === 'ended') return;
      if (frame === 'damaged') {
        // Before the session, such bytes are another client's leavings.
        if (this.#state === 'opening') continue;
        this.counters.crcErrors++;
        this.#recover();
      } else if (frame.version !== PROTOCOL_VERSION) {
        const message =
          `${this.#name()} speaks protocol version ${frame.version} and this driver speaks ` +
          `version ${PROTOCOL_VERSION}; use a bitstream and a driver from the same release`;
        this.fail(new LonghandError('VERSION_MISMATCH', message));
      } else if (this.#state !== 'opening') {
        this.#handle(frame);
      } else if (
        frame.kind === FrameKind.Opened &&
        frame.sequence === this.#nonce.sequence &&
        frame.ack === this.#nonce.ack
      ) {
        this.#state = 'open';
        this.#watchdog.progressed();
      }
    }
    this.#flush();
  }

  #handle(frame: Frame): void {
    this.#watchdog.heard();
    switch (frame.kind) {
      case FrameKind.Reply:
        this.#handleReply(frame);
        return;
      case FrameKind.Missed:
        this.counters.missedByDevice++;
        this.#recover();
        return;
      case FrameKind.Synced:
        this.#handleSynced(frame);
        return;
      case FrameKind.Opened:
        if (frame.sequence === this.#nonce.sequence && frame.ack === this.#nonce.ack) return;
        this.fail(
          new LonghandError('DEVICE_RESET', `another client has taken over ${this.#name()}`),
        );
        return;
      case FrameKind.Closed:
        this.fail(
          new LonghandError(
            'DEVICE_RESET',
            `${this.#name()} was reset and its work is lost; open it again`,
          ),
        );
        return;
    }
  }

  #handleReply({ sequence, ack, payload }: Frame): void {
    const gap = distance(this.#received, sequence);
    // A gap of half the range or more is a reply that we already have.
    if (gap >= 0x8000) return;
    if (gap > 0) {
      this.#recover();
      return;
    }
    this.#release(ack);
    this.#received = (this.#received + payload.length) & 0xffff;
    this.#watchdog.progressed();
    this.events.message(payload);
  }

  #handleSynced({ sequence, ack }: Frame): void {
    const current =
      distance(this.#firstSync, sequence) <= distance(this.#firstSync, this.#lastSync);
    if (this.#state !== 'syncing' || !current) return;
    this.#release(ack);
    // The link keeps order, so whatever the device lacks by now was lost.
    if (this.#sent > 0) this.#watchdog.troubled();
    this.counters.retries += this.#sent;
    this.#sent = 0;
    this.#state = 'open';
    this.#watchdog.retried();
  }

  #release(expected: number): void {
    const count = distance(this.#oldest, expected);
    if (count === 0 || count > this.#sent) return;
    for (const payload of this.#requests.splice(0, count)) this.#requestBytes -= payload.length;
    this.#oldest = expected;
    this.#sent -= count;
    this.#watchdog.progressed();
  }

  #name(): string {
    return this.#link?.name ?? 'the device';
  }

  #explainTimeout(reason: 'silent' | 'noisy' | 'stuck', afterMs: number): LonghandError {
    const name = this.#name();
    const time = `${(afterMs / 1000).toFixed(1)} s`;
    const advice = this.#link?.silenceAdvice ?? '';
    if (this.#state === 'opening') {
      const what =
        this.counters.bytesReceived > 0
          ? `${name} sent bytes but no Longhand answer in ${time}, as with a wrong baud rate or another kind of device`
          : `nothing answered on ${name} in ${time}`;
      return new LonghandError('NO_DEVICE', `${what}; ${advice}`);
    }
    const messages = {
      silent: `${name} has not answered for ${time}; ${advice}`,
      noisy: `the link to ${name} damages too many frames: none got through in ${time}; check the cable and the baud rate`,
      stuck: `${name} answers, but its job has made no progress for ${time}`,
    };
    return new LonghandError('TIMEOUT', messages[reason]);
  }
}
