import { expect, test } from 'vitest';
import * as cores from './cores.js';
import { runCore } from './run-core.js';

const { VALID_PIPELINE, START_DONE, SECOND_CLOCK } = cores;
const timed = { ...VALID_PIPELINE, latency: 3 };
const byLatency = {
  handshake: { kind: 'pipeline', latency: 3, enable: 'ce' },
  tie: { in_valid: 0 },
};
const noReset = { reset: undefined, tie: { rst: 0 } };

test.each([
  cores.pipeline('holding', {}, { handshake: timed }),
  cores.pipeline('falling', { Style: 1 }),
  cores.pipeline('gated', { Style: 2 }, { handshake: timed }),
  cores.pipeline('by_latency', {}, byLatency),
  cores.pipeline('no_reset', {}, noReset),
  cores.joiner('joiner'),
  cores.encoder('encoder'),
  cores.packetSum('packet_sum'),
  cores.counter('pulse', {}, { handshake: { ...START_DONE, ready: '!busy' } }),
  cores.counter('level', { Level: true }),
  cores.counter('not_busy', {}, { handshake: { ...START_DONE, done: '!busy' } }),
  cores.counter('held', { Held: true }, { handshake: { ...START_DONE, holdStart: true } }),
  cores.counter('slow_reset', { Fault: 4 }, { reset: { port: 'rst', cycles: 3 } }),
  cores.shapes('shapes'),
  cores.crossing('crossing'),
  cores.crossing('fixed_ratio', {}, { secondClock: { ...SECOND_CLOCK, ratio: 1.5 } }),
  cores.crossing('strict', { Strict: true }, { handshake: cores.GATED_FIFO }),
  cores.axi('axi'),
  cores.wishbone('classic'),
  cores.wishbone(
    'pipelined',
    { Pipelined: true },
    { handshake: cores.wishboneHandshake({ stall: 'stall_o' }) },
  ),
])('the sound core $name passes a default run', async (core) => {
  const { message, failed, cases } = await runCore(core);
  expect(message).toBeUndefined();
  expect(failed).toBe(0);
  expect(cases).toBeGreaterThan(1000);
});

test('a seed repeats a run, even of a core with a free-running counter', async () => {
  const core = cores.counter('level', { Level: true });
  const [first, again, other] = await Promise.all([5, 5, 6].map((seed) => runCore(core, { seed })));
  expect(again.cases).toBe(first.cases);
  expect(other.cases).not.toBe(first.cases);
});

test.each(['sim:uart', 'sim:usb'])(
  'a core passes as many cases as asked through %s',
  async (device) => {
    expect(await runCore(cores.joiner('joiner'), { device, cases: 700 })).toMatchObject({
      cases: 700,
      failed: 0,
    });
  },
);
