import { codecOf } from '../../firmware-rtl/units/codecs.js';
import { serves } from '../../firmware-rtl/units/lib/codec.js';
import type { Codec } from '../../firmware-rtl/units/lib/operation.js';
import type { Digits } from '../../protocol/digits.js';
import { LonghandError, messageOf } from '../../protocol/errors.js';
import { Fault, Reply, Request } from '../../protocol/messages.js';
import type { UnitInfo } from '../../protocol/unit-info.js';
import type { LinkOpener } from '../link/link.js';
import { abortError, onAbort, type CallOptions } from './abort.js';
import { Channel, type LinkCounters } from './channel.js';
import { decodeDeviceInfo, jobFormatMismatch, type DeviceInfo } from './device-info.js';
import { Job, type JobCost, type JobSpec, type Measured, type Reader } from './job.js';
import { trace } from './trace.js';
import { leastBusy, UnitQueue } from './unit-queue.js';

export const DEFAULT_TIMEOUT_MS = 5000;

/** An open device: what it reports of itself, and a job queue for each of its units. */
export class Connection {
  units: readonly UnitQueue[] = [];
  /** Set once the connection can take no more work. */
  failure: LonghandError | undefined;
  readonly #channel: Channel;
  #info: DeviceInfo | undefined;
  #greeted: () => void = () => undefined;

  static async open(
    openLink: LinkOpener,
    timeoutMs = DEFAULT_TIMEOUT_MS,
    userCodecs: readonly Codec[] = [],
  ): Promise<Connection> {
    const connection = new Connection(timeoutMs, userCodecs);
    const greeting = new Promise<void>((resolve) => (connection.#greeted = resolve));
    await connection.#channel.connect(openLink);
    await greeting;
    if (!connection.failure) return connection;
    await connection.#channel.close();
    throw connection.failure;
  }

  private constructor(
    readonly timeoutMs: number,
    private readonly userCodecs: readonly Codec[],
  ) {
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

  /** A cautious guess at the link's speed, which depends only on its address. */
  get bytesPerSecond(): number {
    return this.#channel.bytesPerSecond;
  }

  /** The user's own codec for a unit, or else ours. */
  codecOf(unit: UnitInfo): Codec | undefined {
    return this.userCodecs.find((codec) => serves(codec, unit)) ?? codecOf(unit);
  }

  /** The least busy of the units of this name. */
  unitNamed(name: string): UnitQueue {
    if (this.failure) throw this.failure;
    const unit = leastBusy(this.units.filter(({ info }) => info.name === name));
    if (unit) return unit;
    const names = [...new Set(this.info.units.map((each) => each.name))].join(', ');
    const message = `the preset "${this.info.preset}" has no unit ${JSON.stringify(name)}; it has ${names}`;
    throw new LonghandError('UNSUPPORTED', message);
  }

  /** The least busy of the family's units that are copies of its first. */
  unit(family: string): UnitQueue {
    const first = this.units.find(({ info }) => info.family === family);
    if (!first) {
      throw new LonghandError(
        'UNSUPPORTED',
        `the preset "${this.info.preset}" has no ${family} unit`,
      );
    }
    const copies = this.units.filter(({ info }) => info.name === first.info.name);
    return leastBusy(copies) ?? first;
  }

  /** Runs one job, whose operands are all at hand, on any unit. */
  execute<T>(
    unit: UnitQueue,
    { x, y, ...spec }: Omit<JobSpec, 'xLength' | 'yLength'> & { x: Digits; y: Digits },
    reader: Reader<T>,
    { signal }: CallOptions = {},
  ): Promise<Measured<T> & JobCost> {
    if (this.failure) return Promise.reject(this.failure);
    if (signal?.aborted) return Promise.reject(abortError(signal));

    return new Promise((resolve, reject) => {
      const unwatch = onAbort(signal, () => {
        unit.cancel(job, abortError(signal));
      });
      const job = new Job(
        { ...spec, xLength: x.length, yLength: y.length },
        {
          digits: (digits) => {
            try {
              reader.push(digits);
            } catch (error) {
              if (!(error instanceof LonghandError)) throw error;
              unit.cancel(job, error);
            }
          },
          done: (cost) => {
            unwatch();
            try {
              resolve({ value: reader.finish(), ...cost });
            } catch (cause) {
              reject(new LonghandError('PROTOCOL_ERROR', messageOf(cause), { cause }));
            }
          },
          failed: (error) => {
            unwatch();
            reject(error);
          },
        },
      );
      job.x.supply(x);
      job.y.supply(y);
      unit.add(job);
    });
  }

  close(): Promise<void> {
    this.#end(new LonghandError('CLOSED', 'the device has been closed'));
    return this.#channel.close();
  }

  #end(error: LonghandError): void {
    if (!this.failure) trace('ended with %s: %s', error.code, error.message);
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
    trace('the device reports %j', info);
    const mismatch = jobFormatMismatch(info, this.userCodecs);
    if (mismatch) this.#channel.fail(mismatch);
    this.units = info.units.map(
      (unitInfo, unit) =>
        new UnitQueue(unitInfo, unit, (request) => {
          request.unit = unit;
          this.#channel.send(Request.encode(request).finish());
        }),
    );
    this.#greeted();
  }
}
