import { NOMINAL_CLOCK_HZ } from '../../firmware-rtl/presets.js';
import type { Measurement } from './measure.js';
import type { Peer } from './workloads.js';

export const BOARD = 'ulx3s-85f';

export interface LinkModel {
  readonly name: string;
  readonly description: string;
  readonly bytesPerSecond: number;
  readonly roundTripMicroseconds: number;
}

/** A round trip is one USB frame each way: 125 µs at high speed, 1 ms at full speed. */
export const LINK_MODELS = {
  usb: { name: 'usb', description: 'USB FIFO', bytesPerSecond: 35e6, roundTripMicroseconds: 250 },
  uart: {
    name: 'uart',
    description: 'UART at 3 Mbaud',
    bytesPerSecond: 3e5,
    roundTripMicroseconds: 2000,
  },
} as const satisfies Record<string, LinkModel>;

export interface Figure {
  readonly op: string;
  readonly bits: number;
  readonly board: string;
  readonly scope: 'core' | 'single';
  readonly peer: Peer;
  readonly speedup: number;
  readonly projected: true;
  readonly link?: string;
  readonly assumedClockHz: number;
  readonly cycles: number;
  readonly thesisCycles?: number;
  readonly hostUs: number;
  readonly linkUs: number;
  readonly deviceUs: number;
  readonly peerUs: number;
}

export function deviceMicroseconds({ cycles }: Measurement): number {
  return (1e6 * cycles) / NOMINAL_CLOCK_HZ;
}

export function linkMicroseconds({ linkBytes }: Measurement, link: LinkModel): number {
  return (1e6 * linkBytes) / link.bytesPerSecond + link.roundTripMicroseconds;
}

/** The parts are added as if none overlapped another. */
export function project(
  measurement: Measurement,
  peer: Peer,
  link?: LinkModel,
): Figure | undefined {
  const peerUs = measurement.peerMicroseconds.get(peer);
  if (peerUs === undefined) return undefined;
  const { op, bits, cycles, thesisCycles } = measurement;
  const deviceUs = deviceMicroseconds(measurement);
  const hostUs = link ? measurement.hostMicroseconds : 0;
  const linkUs = link ? linkMicroseconds(measurement, link) : 0;
  return {
    op,
    bits,
    board: BOARD,
    scope: link ? 'single' : 'core',
    peer,
    speedup: peerUs / (hostUs + linkUs + deviceUs),
    projected: true,
    link: link?.name,
    assumedClockHz: NOMINAL_CLOCK_HZ,
    cycles,
    thesisCycles,
    hostUs,
    linkUs,
    deviceUs,
    peerUs,
  };
}

export function allFigures(measurement: Measurement): Figure[] {
  return [undefined, ...Object.values(LINK_MODELS)].flatMap((link) =>
    [...measurement.peerMicroseconds.keys()].flatMap(
      (peer) => project(measurement, peer, link) ?? [],
    ),
  );
}
