import { NOMINAL_CLOCK_HZ } from '../../firmware-rtl/presets.js';
import { formatNumber, formatTable } from '../table.js';
import type { Measurement } from './measure.js';
import { deviceMicroseconds, LINK_MODELS, linkMicroseconds, project } from './projection.js';
import { MOST_DECIMAL_BITS, type Peer } from './workloads.js';

const PEERS: readonly Peer[] = ['bigint', 'decimal.js'];

/** The speed-up tables, for a person. */
export function formatReport(measurements: readonly Measurement[]): string {
  const { usb, uart } = LINK_MODELS;
  const table = (header: string[], cells: (measurement: Measurement) => string[]): string =>
    formatTable([
      ['op', 'bits', ...header],
      ...measurements.map((each) => [each.op, formatNumber(each.bits), ...cells(each)]),
    ]);

  const counts = table(['result', 'cycles', 'thesis', 'link bytes'], (each) => [
    each.ok ? 'right' : 'WRONG',
    ...[each.cycles, each.thesisCycles, each.linkBytes].map(formatNumber),
  ]);
  const times = table(['host', 'USB', 'UART', 'device', 'BigInt', 'decimal.js'], (each) =>
    [
      each.hostMicroseconds,
      linkMicroseconds(each, usb),
      linkMicroseconds(each, uart),
      deviceMicroseconds(each),
      ...PEERS.map((peer) => each.peerMicroseconds.get(peer)),
    ].map(formatNumber),
  );
  const gains = table(
    ['vs BigInt: core', 'USB', 'UART', 'vs decimal.js: core', 'USB', 'UART'],
    (each) =>
      PEERS.flatMap((peer) => [undefined, usb, uart].map((link) => project(each, peer, link))).map(
        (figure) => (figure ? `${formatNumber(figure.speedup)}x` : '-'),
      ),
  );

  const links = [usb, uart].map(
    (link) =>
      `  ${link.description}: ${formatNumber(link.bytesPerSecond / 1e6)} MB/s, and ${formatNumber(link.roundTripMicroseconds)} µs a round trip`,
  );
  const skipped = measurements.some(({ bits }) => bits > MOST_DECIMAL_BITS);
  return [
    'Counted by the device, each result checked against BigInt (thesis: the cycles Tenca reports)',
    counts,
    '',
    'Microseconds a call (host, BigInt and decimal.js measured; links and device projected)',
    times,
    '',
    'Projected speed-up; below 1x is a loss (core: device alone; USB, UART: host + link + device)',
    gains,
    '',
    `Assumptions, since no physical board has run this:`,
    `  assumed clock: ${NOMINAL_CLOCK_HZ / 1e6} MHz`,
    ...links,
    ...(skipped
      ? [
          `decimal.js is left out above ${formatNumber(MOST_DECIMAL_BITS)} bits, where it takes seconds a call.`,
        ]
      : []),
  ].join('\n');
}
