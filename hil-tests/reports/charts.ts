import type { ChartConfiguration } from 'chart.js';
import type { Figure } from '../bench/figures.js';
import type { OperationRecord } from '../harness/records.js';
import { formatNumber } from '../table.js';
import type { Timeline } from './timeline.js';

/** Okabe and Ito's colours, which colour-blind readers can tell apart. */
const COLOURS = ['#0072b2', '#e69f00', '#009e73', '#cc79a7', '#56b4e9', '#d55e00', '#666666'];

interface Series {
  readonly label: string;
  readonly data: { x: number; y: number }[];
}

function scatter(
  title: string,
  axes: [string, string],
  type: 'linear' | 'logarithmic',
  series: readonly Series[],
): ChartConfiguration {
  const axis = (text: string) => ({
    type,
    title: { display: true, text },
    ticks: { maxTicksLimit: 8 },
  });
  return {
    type: 'scatter',
    data: {
      datasets: series.map((each, index) => {
        const colour = COLOURS[index % COLOURS.length];
        return {
          ...each,
          backgroundColor: colour,
          borderColor: colour,
          borderWidth: 1,
          // Operands often arrive together, so the second is drawn larger, behind the first.
          pointRadius: type === 'linear' && index === 1 ? 4 : 2,
          showLine: type === 'linear',
          stepped: true,
        };
      }),
    },
    options: {
      animation: false,
      maintainAspectRatio: false,
      scales: { x: axis(axes[0]), y: axis(axes[1]) },
      plugins: { title: { display: true, text: title }, legend: { labels: { boxWidth: 10 } } },
    },
  };
}

export function costChart(operations: readonly OperationRecord[]): ChartConfiguration {
  const series = operations
    .filter(({ costs }) => costs.length > 0)
    .map(({ op, costs }) => ({
      label: op,
      data: costs.map(({ bits, cycles }) => ({ x: Math.max(1, bits), y: Math.max(1, cycles) })),
    }));
  return scatter(
    'Cycles against size',
    ['bits in the longest argument or result', 'cycles'],
    'logarithmic',
    series,
  );
}

export function timelineChart(op: string, timeline: Timeline): ChartConfiguration {
  const series = (
    [
      ['x', 'x in'],
      ['y', 'y in'],
      ['z', 'result out'],
    ] as const
  ).map(([stream, label]) => ({
    label,
    data: timeline[stream].map((cycle, index) => ({ x: cycle, y: index + 1 })),
  }));
  return scatter(
    `${op}: digits in and out`,
    ['cycle, on the emulator', 'digits so far'],
    'linear',
    series,
  );
}

export interface SpeedupLine {
  readonly label: string;
  readonly figures: readonly Pick<Figure, 'bits' | 'speedup'>[];
}

/** Speed-ups that span more than this get a tick at each power of ten, and the rest at each power of two. */
const MAX_SPAN_IN_DOUBLINGS = 64;

/**
 * Speed-up against size, with a dark line at 1x. A configuration is JSON and so cannot format
 * ticks: both axes are lists of labels, and each point is given as its place in them.
 */
export function speedupChart(
  question: string,
  subtitle: readonly string[],
  lines: readonly SpeedupLine[],
): ChartConfiguration {
  const all = lines.flatMap(({ figures }) => figures);
  const sizes = [...new Set(all.map(({ bits }) => bits))].sort((a, b) => a - b);
  const speedups = [1, ...all.map(({ speedup }) => speedup)];
  const [min, max] = [Math.min(...speedups), Math.max(...speedups)];
  const base = max / min > MAX_SPAN_IN_DOUBLINGS ? 10 : 2;
  const log = (speedup: number): number => Math.log(speedup) / Math.log(base);
  const top = Math.floor(log(max)) + 1;
  const ticks = Array.from({ length: top - Math.floor(log(min)) + 1 }, (_, step) => top - step);
  const datasets = lines.map(({ label, figures }, index) => ({
    label,
    data: figures.map(({ bits, speedup }) => ({ x: sizes.indexOf(bits), y: top - log(speedup) })),
    borderColor: COLOURS[index % COLOURS.length],
    backgroundColor: COLOURS[index % COLOURS.length],
    borderWidth: 2,
    showLine: true,
  }));
  return {
    type: 'scatter',
    data: { datasets: datasets.filter(({ data }) => data.length > 0) },
    options: {
      animation: false,
      maintainAspectRatio: false,
      parsing: false,
      scales: {
        x: {
          type: 'category',
          labels: sizes.map(formatNumber),
          offset: true,
          grid: { display: false },
          title: { display: true, text: 'bits' },
        },
        y: {
          type: 'category',
          labels: ticks.map((power) => `${formatNumber(base ** power)}x`),
          ticks: { autoSkip: false },
          grid: { color: ticks.map((power) => (power === 0 ? '#000000' : '#e5e5e5')) },
          title: { display: true, text: 'speed-up' },
        },
      },
      plugins: {
        title: { display: true, text: question, color: '#000000', font: { size: 16 } },
        subtitle: { display: true, text: [...subtitle], padding: { bottom: 12 } },
        legend: { position: 'right', labels: { boxWidth: 12 } },
        tooltip: { enabled: false },
      },
    },
  };
}
