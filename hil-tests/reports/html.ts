import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';
import type { ChartConfiguration } from 'chart.js';
import { abridge } from '../../host/numbers/integer-text.js';
import type { OperationRecord, UnitRecord } from '../harness/campaign.js';
import { formatNumber } from '../table.js';
import { costChart, timelineChart } from './charts.js';
import { escapeMarkup as escape } from './markup.js';
import type { Timeline } from './timeline.js';

export interface ReportedUnit extends UnitRecord {
  readonly device: string;
  readonly preset: string;
  readonly rtlHash: string;
  readonly timelines?: ReadonlyMap<string, Timeline>;
}

const STYLE = `
  body { font: 15px/1.5 system-ui, sans-serif; max-width: 70rem; margin: 2rem auto; padding: 0 1rem; color: #1b1f23; }
  table { border-collapse: collapse; margin: 1rem 0; }
  th, td { padding: 0.25rem 1rem; border-bottom: 1px solid #d8dde2; text-align: right; }
  th:first-child, td:first-child { text-align: left; padding-left: 0; }
  pre { background: #fdf1f0; border-left: 4px solid #b3261e; padding: 0.75rem; white-space: pre-wrap; overflow-wrap: anywhere; }
  .passed { color: #146c2e; } .failed { color: #b3261e; font-weight: 600; }
  .charts { display: grid; grid-template-columns: repeat(auto-fill, minmax(20rem, 1fr)); gap: 1rem; }
  .charts div { position: relative; height: 17rem; min-width: 0; }
  .charts div:first-child { grid-column: 1 / -1; height: 22rem; }`;

/** One file that needs no network: the chart library is inside it. */
export function htmlReport(units: readonly ReportedUnit[], seed: number): string {
  const charts: ChartConfiguration[] = [];
  const canvas = (chart: ChartConfiguration): string =>
    `<div><canvas id="chart${charts.push(chart) - 1}" role="img" aria-label="${escape(String(chart.options?.plugins?.title?.text))}"></canvas></div>`;
  const sections = units.map((unit) => section(unit, canvas));
  const total = (field: 'cases' | 'failed'): number =>
    units.reduce((sum, unit) => sum + unit[field], 0);
  const library = join(dirname(createRequire(import.meta.url).resolve('chart.js')), 'chart.umd.js');

  return `<!doctype html>
<html lang="en">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width">
<title>Longhand test report</title>
<style>${STYLE}</style>
<h1>Longhand test report</h1>
<p>${tallyOf(total('cases'), total('failed'))} Seed ${seed}.</p>
${sections.join('\n')}
<script>${readFileSync(library, 'utf8').replace(/\/\/# sourceMappingURL.*/, '')}</script>
<script>
${JSON.stringify(charts).replaceAll('<', '\\u003c')}.forEach((chart, index) => new Chart('chart' + index, chart));
</script>
</html>
`;
}

function tallyOf(cases: number, failed: number): string {
  return failed > 0
    ? `<span class="failed">${formatNumber(failed)} of ${formatNumber(cases)} cases failed.</span>`
    : `<span class="passed">All ${formatNumber(cases)} cases passed.</span>`;
}

function section(record: ReportedUnit, canvas: (chart: ChartConfiguration) => string): string {
  const { unit, device, preset, rtlHash, cases, failed, seconds, operations, timelines } = record;
  const failures = operations.flatMap(({ failure }) =>
    failure ? `<pre>${escape(failure.message)}</pre>` : [],
  );
  const charts = [
    costChart(operations),
    ...[...(timelines ?? [])].map(([op, timeline]) => timelineChart(op, timeline)),
  ];
  return `<h2>${escape(unit)}</h2>
<p>${tallyOf(cases, failed)} Device ${escape(device)}, preset ${escape(preset)}, RTL ${escape(rtlHash.slice(0, 12))}, ${formatNumber(seconds)} s.</p>
${failures.join('\n')}
<table>
<tr><th>Operation</th><th>Cases</th><th>Failed</th><th>Worst error</th><th>Error bound</th></tr>
${operations.map(row).join('\n')}
</table>
<div class="charts">${charts.map(canvas).join('')}</div>`;
}

function row({ op, cases, failed, worstError, errorBound }: OperationRecord): string {
  const cell = (text: string, bad = false): string =>
    `<td${bad ? ' class="failed"' : ''}>${escape(text)}</td>`;
  const cells = [
    cell(op),
    cell(formatNumber(cases)),
    cell(formatNumber(failed), failed > 0),
    cell(abridge(String(worstError)), worstError > errorBound),
    cell(String(errorBound)),
  ];
  return `<tr>${cells.join('')}</tr>`;
}
