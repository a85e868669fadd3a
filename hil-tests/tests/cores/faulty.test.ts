import { expect, test } from 'vitest';
import { longhand } from '../support/command.js';
import * as cores from './cores.js';
import { runCore } from './run-core.js';

const { VALID_PIPELINE } = cores;
const timed = { handshake: { ...VALID_PIPELINE, latency: 3 } };
const byLatency = {
  handshake: { kind: 'pipeline', latency: 3, enable: 'ce' },
  tie: { in_valid: 0 },
};

test.each(
  [
    [
      cores.pipeline('ignores_enable', { Fault: 1 }),
      /y is .* but the reference gives.*ce dropping/s,
    ],
    [cores.pipeline('untimed_ignores_enable', { Fault: 1 }, byLatency), /y is .*ce dropping/s],
    [cores.pipeline('valid_early', { Fault: 2 }), /y is .* but the reference gives/],
    [
      cores.pipeline('timed_valid_early', { Fault: 2 }, timed),
      /out_valid was high when no output was due/,
    ],
    [
      cores.pipeline('valid_late', {}, { handshake: { ...VALID_PIPELINE, latency: 2 } }),
      /out_valid was low when/,
    ],
    [cores.pipeline('valid_not_reset', { Fault: 3 }), /no input asked for.*a reset in mid-flight/s],
    [cores.pipeline('valid_ignores_enable', { Fault: 4 }), /out_valid changed while ce was low/],
    [cores.pipeline('wears_out', { Fault: 5 }), /in case 5\d\d\d of/],
    [cores.pipeline('reads_late', { Fault: 6 }), /y is .* but the reference gives/],
    [cores.pipeline('asserts', { Fault: 7 }), /a = 0xff\b.*pipeline\.sv:\d+: Assertion failed/s],
    [cores.joiner('overflows', { Fault: 1 }), /backpressure on (sum|difference)_ready/],
    [
      cores.joiner('changes', { Fault: 2 }),
      /sum changed from 0x0 to 0x1 while sum_valid was high and sum_ready was low/,
    ],
    [cores.joiner('drops', { Fault: 3 }), /sum_valid fell while sum_ready was low/],
    [cores.joiner('doubles', { Fault: 4 }), /sum_valid offered an output that no input asked for/],
    [
      cores.joiner('waits', { Fault: 5 }),
      /it hung: sum never came.*A valid must not wait for its ready|sum_valid fell/,
    ],
    [cores.joiner('half_joins', { Fault: 6 }), /gaps in b_valid/],
    [cores.joiner('keeps_queue', { Fault: 7 }), /a reset in mid-flight/],
    [cores.encoder('full_block_at_end', { Fault: 1 }), /254 bytes.*01×254/],
    [cores.encoder('zero_after_full_block', { Fault: 2 }), /01×254 00/],
    [cores.packetSum('ignores_keep', { Fault: 1 }), /sum is .* but the reference gives 0:/],
    [cores.counter('done_twice', { Fault: 1 }), /done was high and then fell, with no start/],
    [cores.counter('stays_busy', { Fault: 2 }), /a reset in mid-flight/],
    [cores.counter('hangs', { Fault: 3 }), /word = 0x8000.*it hung: ones never came/s],
    [
      cores.counter('needs_long_reset', { Fault: 4 }),
      /it passes if that reset lasts 18 cycles, not 2/,
    ],
    [cores.shapes('loses_carry', { Fault: 1 }), /sum is .*bit 2048/],
    [cores.crossing('ungated', { Strict: true }), /crossing\.sv:\d+: Assertion failed in the core/],
    [cores.crossing('reads_too_soon', { Fault: 1 }), /read_data.*periods of/s],
    [
      cores.axi('takes_data_early', { Fault: 1 }),
      /s_bvalid offered an output that no input asked for/,
    ],
    [cores.axi('data_follows_address', { Fault: 2 }), /s_rdata changed from/],
    [
      cores.axi('ignores_strobes', { Fault: 3 }),
      /s_rdata is .* but the register was given.*strobes/s,
    ],
    [cores.wishbone('writes_when_idle', { Fault: 1 }), /dat_o is .* but the register was given/],
    [cores.wishbone('aliases', { Fault: 2 }), /write\(0x[5d],/],
  ].map(([core, told]) => ({ core, told })),
)('a default run catches $core.name', async ({ core, told }) => {
  const { failed, message } = await runCore(core);
  expect(failed).toBe(1);
  expect(message).toMatch(told);
});

test('a short run has stalls too', async () => {
  const core = cores.joiner('drops', { Fault: 3 });
  for (const seed of [1, 2, 3]) expect((await runCore(core, { seed, cases: 200 })).failed).toBe(1);
});

test('an output that the reference leaves open is not judged, and the others are', async () => {
  const leaving = (difference) =>
    cores.joiner(
      'joiner',
      {},
      { reference: ({ a, b }) => ({ sum: a < 0n ? null : a + b, difference: difference(a, b) }) },
    );
  expect(
    (
      await runCore(
        leaving((a, b) => a - b),
        { cases: 5000 },
      )
    ).failed,
  ).toBe(0);
  const { message, replayFile } = await runCore(leaving((a, b) => (a < 0n ? 0n : a - b)));
  expect(message).toContain('difference is');
  const { status, stdout } = await longhand(['replay', replayFile]);
  expect([status, stdout]).toEqual([1, expect.stringContaining('difference is')]);
  await expect(runCore(leaving(() => null))).rejects.toThrow(
    'gave null for difference in every case',
  );
});
