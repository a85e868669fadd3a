import { formatNumber, formatTable } from '../table.js';
import {
  costsOf,
  describeWins,
  figuresOf,
  isRight,
  SCOPES,
  totalOf,
  type Figure,
  type Measurement,
} from './figures.js';
import { PEER_NAMES } from './peers/peer.js';
import { hostProcessor } from './processor.js';
import type { Target } from './targets.js';

export interface TargetReport {
  readonly target: Target;
  readonly measurements: readonly Measurement[];
}

export const RESIDENT_CAVEAT =
  'resident: every engine repeats one operation on the same operands, which cross the link once; a ceiling that no real batch reaches';

export const SCOPE_KEY = [
  'core: one operation on one engine, with no host and no link; no call is this quick',
  RESIDENT_CAVEAT,
  'single: one call, with the host and the link',
];

export function describeHost(): string {
  return `one core of ${hostProcessor()}, with Node ${process.versions.node}`;
}

export function describeTarget({ board, clockHz, projection }: Target): string {
  if (!projection)
    return `Measured on ${board}, whose clock runs at ${formatNumber(clockHz / 1e6)} MHz`;
  const { name, bytesPerSecond, roundTripMicroseconds } = projection.link;
  return [
    `Projected for ${board}, not measured on one: ${projection.basis}`,
    `${name.toUpperCase()} link at ${formatNumber(bytesPerSecond / 1e6)} MB/s, and ${formatNumber(roundTripMicroseconds)} µs a round trip, both assumed`,
  ].join('\n  ');
}

export function allFigures({ target, measurements }: TargetReport): Figure[] {
  return measurements.flatMap((measurement) => figuresOf(measurement, target));
}

export function select(figures: readonly Figure[], wanted: Partial<Figure>): Figure[] {
  return figures.filter((figure) =>
    Object.entries(wanted).every(([key, value]) => figure[key as keyof Figure] === value),
  );
}

/** A limit's message starts with what one workload needs. The limit itself is the same for many. */
function withoutSizes(why: string): string {
  return why
    .replace(
      /^the program needs \d+ (.*), and the device has (\d+) free.*/,
      'the device has only $2 $1',
    )
    .replace(/^the .*; this (device takes at most \d+)$/, 'the $1 bits');
}

/** A line for each reason, with what it kept out. */
export function omissions({ measurements }: TargetReport): string[] {
  const groups = new Map<string, Map<string, number[]>>();
  for (const { workload, call, batch, peers } of measurements) {
    const parts = [
      ['Left out', call],
      ['No batch', batch],
      ...[...peers].map(([peer, time]) => [`No ${peer}`, time] as const),
    ] as const;
    for (const [what, why] of parts) {
      if (typeof why !== 'string') continue;
      const key = `${what}, as ${withoutSizes(why)}`;
      const ops = groups.get(key) ?? new Map<string, number[]>();
      groups.set(key, ops.set(workload.op, [...(ops.get(workload.op) ?? []), workload.bits]));
    }
  }
  return [...groups].map(([why, ops]) => {
    const which = [...ops].map(
      ([op, sizes]) => `${op} ${sizes.length > 1 ? 'from' : 'at'} ${formatNumber(sizes[0])}`,
    );
    return `${why}: ${which.join(', ')}`;
  });
}

/** The tables of one target, for a person. */
export function formatReport(report: TargetReport): string {
  const { target } = report;
  const figures = allFigures(report);
  const measured = report.measurements.filter(({ call }) => typeof call === 'object');
  const peers = PEER_NAMES.filter((peer) => select(figures, { peer }).length > 0);
  const ops = [...new Set(measured.map(({ workload }) => workload.op))];
  const rows = (cells: (measurement: Measurement) => string[]): string[][] =>
    measured.map((each) => [each.workload.op, formatNumber(each.workload.bits), ...cells(each)]);

  const times = formatTable([
    ['op', 'bits', 'result', 'cycles', 'thesis', ...SCOPES.map((scope) => `${scope} µs`), 'busy'],
    ...rows((each) => {
      const costs = SCOPES.map((scope) =>
        costsOf(each, target).find((cost) => cost.scope === scope),
      );
      const busy = costs[1]?.multipliersBusy;
      return [
        isRight(each) ? 'right' : 'WRONG',
        ...[costs[0]?.cycles, each.workload.thesisCycles].map(formatNumber),
        ...costs.map((cost) => formatNumber(cost && totalOf(cost))),
        busy === undefined ? '-' : `${Math.round(100 * busy)}%`,
      ];
    }),
  ]);
  const gains = formatTable([
    ['', '', ...peers.flatMap((peer) => [`  ${peer}:`, '', ''])],
    ['op', 'bits', ...peers.flatMap(() => SCOPES)],
    ...rows(({ workload: { op, bits } }) =>
      peers.flatMap((peer) =>
        SCOPES.map((scope) => select(figures, { op, bits, peer, scope })[0]?.speedup).map(
          (speedup) => formatNumber(speedup && Number(speedup.toPrecision(2))),
        ),
      ),
    ),
  ]);
  const wins = formatTable([
    ['op', ...peers],
    ...ops.flatMap((op) => {
      const series = peers.map((peer) => select(figures, { op, peer, scope: 'resident' }));
      return series.some(({ length }) => length > 1) ? [[op, ...series.map(describeWins)]] : [];
    }),
  ]);

  return [
    describeTarget(target),
    `Each result is checked (thesis: the cycles that Tenca reports; busy: the lanes' multipliers, when resident)\n${times}`,
    `${target.projection ? 'Projected' : 'Measured'} speed-up over ${describeHost()}\nBelow 1 is a loss. A call gets the single figure; resident is a ceiling\n${gains}`,
    ...(wins.includes('\n')
      ? [`The bits at which the resident ceiling is above 1, among those run\n${wins}`]
      : []),
    [...SCOPE_KEY, ...omissions(report)].join('\n'),
  ].join('\n\n');
}
