import type { LonghandError } from '../../protocol/errors.js';

export interface LinkEvents {
  data(bytes: Uint8Array): void;
  /** The link has ended without `close`. */
  lost(error: LonghandError): void;
}

/** A pipe for bytes. It may damage them; the channel above it copes. */
export interface Link {
  /** How messages name the far end. */
  readonly name: string;
  /** A cautious guess at its speed in real time, for deadlines. */
  readonly bytesPerSecond: number;
  /** What to check when nothing answers. */
  readonly silenceAdvice: string;
  /** Queues bytes. The channel's credits bound how many can wait. */
  write(bytes: Uint8Array): void;
  close(): Promise<void>;
}

export type LinkOpener = (events: LinkEvents) => Promise<Link>;

/** A start bit, eight data bits and a stop bit. */
export const UART_BITS_PER_BYTE = 10;

/** An emulator on a busy machine still manages this many clock cycles a second. */
export const SLOWEST_CYCLES_PER_SECOND = 50_000;
