import { LonghandError } from '../../../protocol/errors.js';
import type { UsbAddress } from '../address.js';

export const FTDI_VENDOR_ID = 0x0403;

export interface Chip {
  readonly name: string;
  readonly productId: number;
  /** The major number of the device's release, which tells chips with one product id apart. */
  readonly release: number;
  readonly channels: number;
  /** High speed: 512-byte packets, 12 Mbaud, and a synchronous FIFO on channel A. */
  readonly highSpeed: boolean;
}

const chip = (
  name: string,
  productId: number,
  release: number,
  channels = 1,
  highSpeed = false,
): Chip => ({ name, productId, release, channels, highSpeed });

export const FT232H = chip('FT232H', 0x6014, 0x09, 1, true);
export const FT2232H = chip('FT2232H', 0x6010, 0x07, 2, true);
export const FT231X = chip('FT231X', 0x6015, 0x10);
export const FT232R = chip('FT232R', 0x6001, 0x06);
/** The FT232R's forerunner, which QEMU emulates. */
const FT232BM = chip('FT232BM', 0x6001, 0x04);

export const CHIPS = [FT232H, FT2232H, FT231X, FT232R, FT232BM];

/** Why the chip cannot serve an address's `mode` and `channel`, if it cannot. */
export function chipObstacle(
  { name, channels, highSpeed }: Chip,
  { mode, channel }: Pick<UsbAddress, 'mode' | 'channel'>,
): string | undefined {
  if (channel === 'b' && channels < 2) return `an ${name} has no channel B`;
  if (mode === 'fifo' && (!highSpeed || channel === 'b'))
    return 'only channel A of an FT232H or FT2232H has a synchronous FIFO; use mode=uart';
  return undefined;
}

/** Vendor control requests. */
export const Control = {
  Reset: 0x00,
  FlowControl: 0x02,
  Baud: 0x03,
  LineFormat: 0x04,
  Latency: 0x09,
  BitMode: 0x0b,
} as const;
export const BitMode = { Off: 0x00, SyncFifo: 0x40 } as const;

/** Every packet from the chip starts with the modem's and the line's status. */
export const STATUS_BYTES = 2;

/** How bits 14 to 16 of a divisor encode its eighths. */
const EIGHTHS_CODE = [0, 3, 2, 4, 1, 5, 6, 7];
const HIGH_CLOCK_FLAG = 1 << 17;
const LARGEST_EIGHTHS = 8 * 2 ** 14 - 1;
/** A UART tolerates about 4% between its ends, and the board's end needs some of that. */
const BAUD_TOLERANCE = 0.03;

/** The value and the index of the control request that sets a baud rate. */
export function baudSetting(
  { name, highSpeed, release }: Chip,
  baud: number,
  channelIndex: number,
): { value: number; index: number } {
  const highClock = highSpeed && (8 * 12e6) / baud <= LARGEST_EIGHTHS;
  const clock = highClock ? 12e6 : 3e6;
  const ideal = (8 * clock) / baud;
  // Below 2, only the divisors 1 and 1.5 exist, and they have codes of their own.
  const eighths = Math.min(
    LARGEST_EIGHTHS,
    ideal < 16 ? Math.max(8, 4 * Math.round(ideal / 4)) : Math.round(ideal),
  );
  const nearest = (8 * clock) / eighths;
  if (Math.abs(nearest / baud - 1) > BAUD_TOLERANCE) {
    throw new LonghandError(
      'INVALID_ADDRESS',
      `an ${name} cannot run at ${baud} baud; its nearest rate is ${Math.round(nearest)}`,
    );
  }
  const code =
    eighths === 8
      ? 0
      : eighths === 12
        ? 1
        : (eighths >> 3) | ((EIGHTHS_CODE[eighths & 7] ?? 0) << 14);
  const high = (code | (highClock ? HIGH_CLOCK_FLAG : 0)) >> 16;
  // Chips up to the FT232R take the divisor's top bit where later ones take the channel.
  return {
    value: code & 0xffff,
    index: release > FT232R.release ? (high << 8) | channelIndex : high,
  };
}
