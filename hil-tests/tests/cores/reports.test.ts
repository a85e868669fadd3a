import { expect, test } from 'vitest';
import { jsonLines } from '../support/command.js';
import { coreFile, projectOf } from './project.js';

test("every report tells a passing core from a failing one, and keeps the RTL's words as text", async () => {
  const project = projectOf({
    'm.core.ts': coreFile("[cores.joiner('joiner'), cores.pipeline('asserts', { Fault: 7 })]"),
  });
  project.edit('rtl/pipeline.sv', "Width'(255))", `Width'(255)) else $error("<b>a & b</b>")`);
  const { status, stdout } = await project.run([
    ...['test', '--with', 'm.core.ts', '--cases', '5000'],
    ...['--json', '--junit', 'report.xml', '--html', 'report.html'],
  ]);
  expect(status).toBe(1);
  expect(jsonLines(stdout)).toMatchObject([
    { unit: 'joiner', family: 'core', cases: 5000, failed: 0, failures: [] },
    {
      unit: 'asserts',
      failed: 1,
      failures: [{ message: expect.stringContaining('<b>a & b</b>') }],
    },
  ]);
  const [junit, html] = ['report.xml', 'report.html'].map(project.read);
  expect(junit).toContain('<testsuites tests="2" failures="1">');
  expect(html).toContain('All 5,000 cases passed');
  for (const report of [junit, html]) {
    expect(report).toContain('&#60;b&#62;a &#38; b&#60;/b&#62;');
    expect(report).not.toContain('<b>a');
  }
  // A chart of a core would be empty.
  expect(html).not.toContain('<canvas id=');
});

test("coverage lists only the core's file, with the line that no case reached", async () => {
  const project = projectOf({ 'm.core.ts': coreFile("cores.wishbone('classic')") });
  const unreached = "    if (takes && adr_i == 5'd31)\n      dat_o <= '0;\n";
  project.edit('rtl/wishbone_memory.sv', '    for (int', `${unreached}    for (int`);
  const line = project.read('rtl/wishbone_memory.sv').split("dat_o <= '0")[0].split('\n').length;
  const env = { LONGHAND_COVERAGE: 'counts', LONGHAND_TOGGLES: '1' };
  await project.run(['test', '--with', 'm.core.ts', '--cases', '500'], { env });
  const files = jsonLines((await project.run(['coverage', 'counts', '--json'])).stdout);
  expect(files.map(({ file }) => file)).toEqual([project.at('rtl/wishbone_memory.sv')]);
  const [{ lines, toggles, missedLines }] = files;
  // Verilator counts a branch at its condition.
  expect(missedLines).toContain(line - 1);
  for (const [hit, all] of [lines, toggles]) {
    expect(hit).toBeGreaterThan(0);
    expect(hit).toBeLessThan(all);
  }
});
