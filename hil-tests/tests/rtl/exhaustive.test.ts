import { expect, it } from 'vitest';
import { openPreset, presetOf, useDevice } from '../support/devices.js';

const engine = { digitBits: 6, lanes: 3, rows: 2 };
const device = useDevice(() => openPreset(presetOf('tiny', [engine], { depth: 256 })));

const upTo = (limit, from = 0) =>
  Array.from({ length: limit - from }, (_, index) => BigInt(from + index));

async function wrongAmong(cases, isRight) {
  const wrong = [];
  for (let start = 0; start < cases.length; start += 2000) {
    const batch = cases.slice(start, start + 2000);
    const verdicts = await Promise.all(batch.map(isRight));
    wrong.push(...batch.filter((_, index) => !verdicts[index]));
  }
  return wrong.slice(0, 10);
}

it('multiplies every pair of 8-bit numbers', async () => {
  const pairs = upTo(256).flatMap((a) => upTo(256).map((b) => [a, b]));
  expect(await wrongAmong(pairs, async ([a, b]) => (await device().mul(a, b)) === a * b)).toEqual(
    [],
  );
});

it('divides every 9-bit number by every 7-bit number', async () => {
  const pairs = upTo(512).flatMap((a) => upTo(128, 1).map((b) => [a, b]));
  const isRight = async ([a, b]) => {
    const { quotient, remainder } = await device().divrem(a, b);
    return quotient === a / b && remainder === a % b;
  };
  expect(await wrongAmong(pairs, isRight)).toEqual([]);
});

it('takes the root of every 16-bit number, and of each scaled up to need two chosen digits', async () => {
  const radicands = upTo(2 ** 15).flatMap((a) => [a, a + 2n ** 15n, (a << 21n) + a]);
  const isRight = async (a) =>
    (await device().isqrt(a)) === BigInt(Math.floor(Math.sqrt(Number(a))));
  expect(await wrongAmong(radicands, isRight)).toEqual([]);
});
