import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';
import type { ChartConfiguration } from 'chart.js';
import { escapeMarkup as escape } from './markup.js';

/** Gives the markup for a chart. One with an `anchor` fills the window when the address names it. */
export type Canvas = (chart: ChartConfiguration, anchor?: string) => string;

const STYLE = `
  body { font: 15px/1.5 system-ui, sans-serif; max-width: 70rem; margin: 2rem auto; padding: 0 1rem; color: #1b1f23; }
  table { border-collapse: collapse; margin: 1rem 0; }
  th, td { padding: 0.25rem 1rem; border-bottom: 1px solid #d8dde2; text-align: right; }
  th:first-child, td:first-child { text-align: left; padding-left: 0; }
  pre { background: #fdf1f0; border-left: 4px solid #b3261e; padding: 0.75rem; white-space: pre-wrap; overflow-wrap: anywhere; }
  .passed { color: #146c2e; } .failed { color: #b3261e; font-weight: 600; }
  .charts { display: grid; grid-template-columns: repeat(auto-fill, minmax(20rem, 1fr)); gap: 1rem; }
  .wide { grid-template-columns: repeat(auto-fill, minmax(30rem, 1fr)); } .wide div { min-height: 24rem; }
  .charts div { position: relative; height: 17rem; min-width: 0; }
  .charts div:first-child { grid-column: 1 / -1; height: 22rem; }
  .charts div:target { position: fixed; inset: 0; z-index: 1; height: auto; background: white; }`;

/** One file that needs no network: the chart library is inside it. */
export function htmlPage(title: string, body: (canvas: Canvas) => string): string {
  const charts: ChartConfiguration[] = [];
  const content = body(
    (chart, anchor) =>
      `<div${anchor ? ` id="${escape(anchor)}"` : ''}><canvas id="chart${charts.push(chart) - 1}" role="img" aria-label="${escape(String(chart.options?.plugins?.title?.text))}"></canvas></div>`,
  );
  const library = join(dirname(createRequire(import.meta.url).resolve('chart.js')), 'chart.umd.js');
  return `<!doctype html>
<html lang="en">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width">
<title>${escape(title)}</title>
<style>${STYLE}</style>
<h1>${escape(title)}</h1>
${content}
<script>${readFileSync(library, 'utf8').replace(/\/\/# sourceMappingURL.*/, '')}</script>
<script>
${JSON.stringify(charts).replaceAll('<', '\\u003c')}.forEach((chart, index) => new Chart('chart' + index, chart));
</script>
</html>
`;
}
