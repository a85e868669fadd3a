import type { ChartConfiguration } from 'chart.js';
import { crossoversOf, type Figure } from '../bench/figures.js';
import type { OperationRecord } from '../harness/campaign.js';
import type { Timeline } from './timeline.js';

/** Okabe and Ito's colours, which colour-blind readers can tell apart. */
const COLOURS = ['#0072b2', '#e69f00', '#009e73', '#cc79a7', '#56b4e9', '#d55e00', '#666666'];

interface Series {
  readonly label: string;
  readonly data: { x: number; y: number }[];
}

function scatter(
  title: string | string[],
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

const DASHES = [[], [6, 3], [2, 2]];

/** Lines on log scales, with a ring wherever one crosses 1x. */
export function speedupChart(
  title: string | string[],
  lines: readonly { label: string; colour: number; dash?: number; figures: readonly Figure[] }[],
): ChartConfiguration {
  const drawn = lines.filter(({ figures }) => figures.length > 0);
  const sizes = drawn.flatMap(({ figures }) => figures.map(({ bits }) => bits));
  const chart = scatter(title, ['bits', 'speed-up'], 'logarithmic', []);
  chart.data.datasets = [
    {
      label: 'crossover',
      data: drawn.flatMap(({ figures }) =>
        crossoversOf(figures).map(({ bits }) => ({ x: bits, y: 1 })),
      ),
      borderColor: '#000000',
      backgroundColor: '#ffffff',
      pointRadius: 5,
    },
    ...drawn.map(({ label, colour, dash = 0, figures }) => ({
      label,
      data: figures.map(({ bits, speedup }) => ({ x: bits, y: speedup })),
      borderColor: COLOURS[colour % COLOURS.length],
      backgroundColor: COLOURS[colour % COLOURS.length],
      borderDash: DASHES[dash],
      borderWidth: dash === 0 ? 2 : 1,
      pointRadius: 2,
      showLine: true,
    })),
    {
      label: '1x',
      data: [Math.min(...sizes), Math.max(...sizes)].map((x) => ({ x, y: 1 })),
      borderColor: '#000000',
      borderWidth: 1,
      pointRadius: 0,
      showLine: true,
    },
  ];
  return chart;
}
