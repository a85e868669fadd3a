import { describeWins, SCOPES } from '../bench/figures.js';
import { PEER_NAMES } from '../bench/peers/peer.js';
import {
  allFigures,
  describeHost,
  describeTarget,
  omissions,
  SCOPE_KEY,
  select,
  type TargetReport,
} from '../bench/report.js';
import { speedupChart } from './charts.js';
import { escapeMarkup as escape } from './markup.js';
import { htmlPage, type Canvas } from './page.js';

const HEADLINE_OPS = ['fmul', 'fdiv', 'fsqrt', 'modpow', 'pi'];

const list = (items: readonly string[]): string =>
  `<ul>${items.map((item) => `<li>${escape(item)}</li>`).join('')}</ul>`;

export function benchHtml(reports: readonly TargetReport[]): string {
  return htmlPage('Longhand benchmark', (canvas) =>
    [list(SCOPE_KEY), ...reports.map((report) => section(report, canvas))].join('\n'),
  );
}

function section(report: TargetReport, canvas: Canvas): string {
  const { board, projection } = report.target;
  const kind = projection ? 'projected' : 'measured';
  const figures = allFigures(report);
  const ops = [...new Set(figures.map(({ op }) => op))];
  const scope = select(figures, { scope: 'resident' }).length > 0 ? 'resident' : 'core';
  const chosen = ops.filter((op) => HEADLINE_OPS.includes(op));

  // The title carries the caveats, as the picture is shown without its page.
  const headline = speedupChart(
    [
      `${board}: ${kind} speed-up over BigInt, ${scope} scope`,
      `A ceiling that no real batch reaches; against ${describeHost()}`,
    ],
    (chosen.length > 0 ? chosen : ops).map((op, colour) => ({
      label: op,
      colour,
      figures: select(figures, { op, scope, peer: 'bigint' }),
    })),
  );
  const charts = ops.map((op) =>
    speedupChart(
      `${op}, ${kind}`,
      PEER_NAMES.flatMap((peer, colour) =>
        (['resident', 'core', 'single'] as const).map((each, dash) => ({
          label: `${peer}, ${each}`,
          colour,
          dash,
          figures: select(figures, { op, peer, scope: each }),
        })),
      ),
    ),
  );
  const rows = ops.flatMap((op) =>
    SCOPES.filter((each) => select(figures, { op, scope: each }).length > 0).map((each) => {
      const wins = PEER_NAMES.map((peer) =>
        describeWins(select(figures, { op, peer, scope: each })),
      );
      return `<tr>${[`${op}, ${each}`, ...wins].map((cell) => `<td>${escape(cell)}</td>`).join('')}</tr>`;
    }),
  );
  return `<h2>${escape(board)}</h2>
<p>${escape(describeTarget(report.target).replace('\n ', '.'))}. Peers ran on ${escape(describeHost())}.</p>
<div class="charts wide">${canvas(headline, board)}${charts.map((chart) => canvas(chart)).join('')}</div>
<table>
<tr><th>The bits at which it wins, among those run</th>${PEER_NAMES.map((peer) => `<th>${peer}</th>`).join('')}</tr>
${rows.join('\n')}
</table>
${list(omissions(report))}`;
}
