import { LonghandError, messageOf } from '../../protocol/errors.js';
import { Fault, Reply, Request } from '../../protocol/messages.js';
import type { LinkOpener } from '../link/link.js';
import { Channel, type LinkCounters } from './channel.js';
import { decodeDeviceInfo, jobFormatMismatch, type DeviceInfo } from './device-info.js';
import { UnitQueue } from './unit-queue.js';

export const DEFAULT_TIMEOUT_MS = 5000;

/** One conversation with a device: who it is, and a queue for each of its units. */
export class Session {
  units: readonly UnitQueue[] = [];
  /** Set once the session can take no more work. */
  failure: LonghandError | undefined;
  readonly #channel: Channel;
  #info: DeviceInfo | undefined;
  #greeted: () => void = () => undefined;

  static async open(openLink: LinkOpener, timeoutMs = DEFAULT_TIMEOUT_MS): Promise<Session> {
    const session = new Session(timeoutMs);
    const greeting = new Promise<void>((resolve) => (session.#greeted = resolve));
    await session.#channel.connect(openLink);
    await greeting;
    if (!session.failure) return session;
    await session.#channel.close();
    throw session.failure;
  }

  private constructor(readonly timeoutMs: number) {
    this.#channel = new Channel(
      {
        message: (payload) => {
          this.#receive(payload);
        },
        failed: (error) => {
          this.#end(error);
        },
        workMs: () => this.#workMs(),
      },
      timeoutMs,
    );
  }

  get info(): DeviceInfo {
    if (!this.#info) throw new Error('the device has not identified itself yet');
    return this.#info;
  }

  get counters(): LinkCounters {
    return { ...this.#channel.counters };
  }

  close(): Promise<void> {
    this.#end(new LonghandError('CLOSED', 'the device has been closed'));
    return this.#channel.close();
  }

  #end(error: LonghandError): void {
    this.failure ??= error;
    for (const unit of this.units) unit.failAll(error);
    this.#greeted();
  }

  #workMs(): number | undefined {
    if (!this.#info) return 0;
    const owed = this.units.map((unit) => unit.workMs).filter((ms) => ms !== undefined);
    return owed.length > 0 ? Math.max(...owed) : undefined;
  }

  #receive(payload: Uint8Array): void {
    try {
      const reply = Reply.decode(payload);
      if (!this.#info) {
        this.#greet(decodeDeviceInfo(reply.deviceInfo));
        return;
      }
      if (reply.fault !== Fault.FAULT_NONE)
        throw new Error(`it rejected a request with ${Fault[reply.fault]}`);
      const unit = this.units[reply.unit];
      if (!unit) throw new Error(`it has no unit ${reply.unit}`);
      unit.receive(reply);
    } catch (cause) {
      const message = `the device broke the protocol: ${messageOf(cause)}`;
      this.#channel.fail(new LonghandError('PROTOCOL_ERROR', message, { cause }));
    }
  }

  #greet(info: DeviceInfo): void {
    this.#info = info;
    const mismatch = jobFormatMismatch(info);
    if (mismatch) this.#channel.fail(mismatch);
    this.units = info.units.map(
      (unitInfo, unit) =>
        new UnitQueue(unitInfo, (request) => {
          request.unit = unit;
          this.#channel.send(Request.encode(request).finish());
        }),
    );
    this.#greeted();
  }
}
