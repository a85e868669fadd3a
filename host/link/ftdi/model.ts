import { BitMode, Control, FTDI_VENDOR_ID, STATUS_BYTES, type Chip } from './chips.js';
import type { ControlSetup, UsbDevice } from './usb-device.js';

/** The board's side of the chip. */
interface ChipPins {
  write(bytes: Uint8Array): void;
  setFifoMode(on: boolean): Promise<void>;
}

const IDLE_STATUS = Uint8Array.of(0x01, 0x60);
const PURGE_TO_HOST = 2;

interface Read {
  readonly length: number;
  readonly packets: Uint8Array[];
  readonly end: (error?: Error) => void;
}

/**
 * The USB side of an FTDI chip as usb 3 shows it on Linux, limits included: one transfer an
 * endpoint, data lost on a timeout, status bytes in every packet, and the latency timer.
 */
export class FtdiModel implements UsbDevice {
  readonly vendorId = FTDI_VENDOR_ID;
  readonly productId: number;
  readonly deviceVersionMajor: number;
  readonly configuration: NonNullable<UsbDevice['configuration']>;
  readonly bus = '001';
  readonly address = 2;
  readonly ports = [1];
  /** Interfaces that the kernel's serial driver holds. */
  readonly kernelDriver: Set<number>;
  latencyMs = 16;

  readonly #packetSize: number;
  #claimed: number | undefined;
  #opened = false;
  #unplugged = false;
  #writing = false;
  #held: Uint8Array = new Uint8Array(0);
  #read: Read | undefined;
  #latencyTimer: NodeJS.Timeout | undefined;

  constructor(
    private readonly chip: Chip,
    private readonly pins: ChipPins,
    readonly serialNumber = 'EMULATED',
  ) {
    const packetSize = chip.highSpeed ? 512 : 64;
    const numbers = [...Array(chip.channels).keys()];
    this.productId = chip.productId;
    this.deviceVersionMajor = chip.release;
    this.kernelDriver = new Set(numbers);
    this.#packetSize = packetSize;
    this.configuration = {
      interfaces: numbers.map((number) => ({
        alternate: {
          endpoints: [
            { endpointNumber: 2 * number + 1, direction: 'in', packetSize },
            { endpointNumber: 2 * number + 2, direction: 'out', packetSize },
          ],
        },
      })),
    };
  }

  /** Bytes arrive at the chip's pins. */
  receive(bytes: Uint8Array): void {
    this.#held = Buffer.concat([this.#held, bytes]);
    this.#sendFullPackets();
  }

  unplug(): void {
    this.#unplugged = true;
    this.#read?.end(new Error('transferIn error: Disconnected'));
  }

  isInUse(number: number): Promise<boolean> {
    return Promise.resolve(this.#claimed === number);
  }

  async open(): Promise<void> {
    await this.#require('open', true);
    this.#opened = true;
  }

  close(): Promise<void> {
    this.#opened = false;
    return Promise.resolve();
  }

  async claimInterface(number: number): Promise<void> {
    await this.#require('claimInterface', this.#opened);
    await this.#require(
      'claimInterface',
      !this.kernelDriver.has(number) && this.#claimed === undefined,
      'interface is busy',
    );
    this.#claimed = number;
  }

  async releaseInterface(number: number): Promise<void> {
    await this.#require('releaseInterface', this.#claimed === number && !this.#read);
    this.#claimed = undefined;
  }

  async detachKernelDriver(number: number): Promise<void> {
    await this.#require('detachKernelDriver', this.#opened && this.kernelDriver.delete(number));
  }

  async attachKernelDriver(number: number): Promise<void> {
    await this.#require('attachKernelDriver', this.#opened && this.#claimed !== number);
    this.kernelDriver.add(number);
  }

  async controlTransferOut({ request, value }: ControlSetup, data: Uint8Array): Promise<void> {
    await this.#require(
      'controlTransferOut',
      data instanceof Uint8Array && this.#claimed !== undefined,
    );
    if (request === Control.Latency) this.latencyMs = value;
    if (request === Control.Reset && value === PURGE_TO_HOST) this.#held = new Uint8Array(0);
    if (request === Control.BitMode) {
      await this.#require('controlTransferOut', this.chip.highSpeed, 'Stall');
      await this.pins.setFifoMode(value >> 8 === BitMode.SyncFifo);
    }
  }

  async transferOut(endpoint: number, data: Uint8Array): Promise<void> {
    const free = !this.#writing && endpoint === 2 * (this.#claimed ?? NaN) + 2;
    if (free) this.#writing = true;
    await this.#require('transferOut', free, 'endpoint not found');
    this.pins.write(data);
    await new Promise(setImmediate);
    this.#writing = false;
  }

  transferIn(endpoint: number, length: number, timeoutMs: number): Promise<{ data: DataView }> {
    const free = !this.#read && endpoint === 2 * (this.#claimed ?? NaN) + 1;
    if (!free || this.#unplugged)
      return Promise.reject(this.#refusal('transferIn', 'endpoint not found'));
    return new Promise((resolve, reject) => {
      const packets: Uint8Array[] = [];
      const timeout = setTimeout(() => {
        end(new Error('transferIn error: Cancelled'));
      }, timeoutMs).unref();
      const end = (error?: Error): void => {
        clearTimeout(timeout);
        clearTimeout(this.#latencyTimer);
        this.#read = undefined;
        if (error) reject(error);
        else
          resolve({
            data: new DataView(new Uint8Array(Buffer.concat(packets).subarray(0, length)).buffer),
          });
      };
      this.#read = { length, packets, end };
      // When the timer expires, what is held leaves as a short packet, which ends the transfer.
      this.#latencyTimer = setTimeout(() => {
        packets.push(this.#nextPacket());
        end();
      }, this.latencyMs).unref();
      this.#sendFullPackets();
    });
  }

  #sendFullPackets(): void {
    while (this.#read && this.#held.length >= this.#packetSize - STATUS_BYTES) {
      const { packets, length, end } = this.#read;
      this.#latencyTimer?.refresh();
      if (packets.push(this.#nextPacket()) * this.#packetSize >= length) end();
    }
  }

  #nextPacket(): Uint8Array {
    const payload = this.#held.subarray(0, this.#packetSize - STATUS_BYTES);
    this.#held = this.#held.subarray(payload.length);
    return Buffer.concat([IDLE_STATUS, payload]);
  }

  #require(call: string, holds: boolean, complaint = 'invalid state'): Promise<void> {
    return holds && !this.#unplugged
      ? Promise.resolve()
      : Promise.reject(this.#refusal(call, complaint));
  }

  #refusal(call: string, complaint: string): Error {
    return new Error(`${call} error: ${this.#unplugged ? 'Disconnected' : complaint}`);
  }
}
