import { expect, it } from 'vitest';
import { jsonLines, longhand } from '../support/command.js';

it.each(['sim', 'sim?preset=small'])(
  'ping loops bytes through %s and shows the counters',
  async (device) => {
    const { status, stdout } = await longhand(['ping', '--device', device, '--json']);
    const [{ bytes, wrong, counters, latencyMs }] = jsonLines(stdout);
    expect({ status, wrong }).toEqual({ status: 0, wrong: 0 });
    expect(bytes).toBeGreaterThan(0);
    expect(Math.min(counters.bytesSent, counters.bytesReceived)).toBeGreaterThan(bytes);
    expect(latencyMs.least).toBeLessThanOrEqual(latencyMs.most);
  },
);

it('says what to run instead on a device that can echo nothing', async () => {
  const { status, stderr } = await longhand(['ping', '--device', 'sim?preset=fir']);
  expect([status, stderr]).toEqual([1, expect.stringMatching(/device answers.*longhand test/)]);
});
