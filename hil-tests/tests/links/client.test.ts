// What a process that only drives a board runs, and what it can be made to say.
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, expect, it } from 'vitest';
import { execute, LIBRARY, scratchFolder, startBoard } from '../support/command.js';

const coverage = scratchFolder();
let run;

beforeAll(async () => {
  const board = await startBoard(['--listen', '0']);
  const program = `const { open } = await import('${LIBRARY}');
    const fpga = await open('${board.address}');
    const { re, im } = await fpga.cmul([1, 2], [3, 4]);
    console.log(re.toNumber(), im.toNumber());
    await fpga.close();`;
  const env = { NODE_V8_COVERAGE: coverage, NODE_DEBUG: 'longhand' };
  run = await execute(process.execPath, ['--input-type=module', '-e', program], { env }).finally(
    () => board.stop(),
  );
});

it('runs no RTL generator to import the library and call cmul', () => {
  expect(run.stdout).toBe('-5 10\n');
  const { result } = JSON.parse(readFileSync(join(coverage, readdirSync(coverage)[0]), 'utf8'));
  const scripts = new Map(result.map(({ url, functions }) => [url.split('/dist/')[1], functions]));
  const called = (path) =>
    scripts.get(path).filter(({ functionName, ranges }) => functionName && ranges[0].count);
  expect(called('firmware-rtl/units/lib/network/codec.js')).not.toEqual([]);
  // `network` reports a latency at once, so its generator is loaded. No other is even that.
  expect(called('firmware-rtl/verilog.js')).toEqual([]);
  expect(called('firmware-rtl/units/lib/network/rtl.js')).toEqual([]);
  const unwanted = /presets|registry|\/shell\/|units\/(?!lib).*\/(rtl|model|unit)\b/;
  expect([...scripts.keys()].filter((path) => unwanted.test(path))).toEqual([]);
});

it('traces frames and jobs under NODE_DEBUG', () => {
  for (const line of [
    /^LONGHAND \d+: sent Open, sequence \d+, ack \d+$/m,
    /: received Reply, sequence 0, ack 0, \d+ bytes: [\da-f]+$/m,
    /: unit 2 \(rcns_complex\), job 0: operation 2, precision 0, 64 x digits, 3 y digits$/m,
    /: unit 2 \(rcns_complex\), job 0: OUTCOME_DONE after \d+ cycles/,
    /: ended with CLOSED/,
  ])
    expect(run.stderr).toMatch(line);
});
