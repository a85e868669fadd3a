import type { ChartConfiguration } from 'chart.js';
import type { OperationRecord } from '../harness/campaign.js';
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
