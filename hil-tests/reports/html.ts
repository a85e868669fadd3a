import { abridge } from '../../protocol/integer-text.js';
import type { OperationRecord, UnitRecord } from '../harness/records.js';
import { formatNumber } from '../table.js';
import { costChart, timelineChart } from './charts.js';
import { escapeMarkup as escape } from './markup.js';
import { htmlPage, type Canvas } from './page.js';
import type { Timeline } from './timeline.js';

export interface ReportedUnit extends UnitRecord {
  readonly device: string;
  readonly preset: string;
  readonly rtlHash: string;
  readonly timelines?: ReadonlyMap<string, Timeline>;
}

/** `unfinished` says why the run ended early, if it did. */
export function htmlReport(
  units: readonly ReportedUnit[],
  seed: number,
  unfinished?: string,
): string {
  const total = (field: 'cases' | 'failed'): number =>
    units.reduce((sum, unit) => sum + unit[field], 0);
  const caveat =
    unfinished === undefined
      ? ''
      : `<p class="failed">The run did not finish: ${escape(unfinished)}</p>\n`;
  const summary = `${caveat}<p>${tallyOf(total('cases'), total('failed'))} Seed ${seed}.</p>`;
  return htmlPage('Longhand test report', (canvas) =>
    [summary, ...units.map((unit) => section(unit, canvas))].join('\n'),
  );
}

function tallyOf(cases: number, failed: number): string {
  return failed > 0
    ? `<span class="failed">${formatNumber(failed)} of ${formatNumber(cases)} cases failed.</span>`
    : `<span class="passed">All ${formatNumber(cases)} cases passed.</span>`;
}

function section(record: ReportedUnit, canvas: Canvas): string {
  const { unit, device, preset, rtlHash, cases, failed, seconds, operations, timelines } = record;
  const failures = operations.flatMap(({ failure }) =>
    failure ? `<pre>${escape(failure.message)}</pre>` : [],
  );
  const charts = [
    // A core's cases overlap, so none has a count of cycles of its own.
    ...(operations.some(({ costs }) => costs.length > 0) ? [costChart(operations)] : []),
    ...[...(timelines ?? [])].map(([op, timeline]) => timelineChart(op, timeline)),
  ];
  return `<h2>${escape(unit)}</h2>
<p>${tallyOf(cases, failed)} Device ${escape(device)}, preset ${escape(preset)}, RTL ${escape(rtlHash.slice(0, 12))}, ${formatNumber(seconds)} s.</p>
${failures.join('\n')}
<table>
<tr><th>Operation</th><th>Cases</th><th>Failed</th><th>Worst error</th><th>Error bound</th></tr>
${operations.map(row).join('\n')}
</table>
<div class="charts">${charts.map((chart) => canvas(chart)).join('')}</div>`;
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
