// The worked examples in A. F. Tenca's dissertation on variable long-precision arithmetic.
import { expect, it } from 'vitest';
import { planShortProduct } from '../../../firmware-rtl/units/vlp/engine/codec/short.js';
import { runPlan } from '../../../host/ops/integers.js';
import { useDevice } from '../support/devices.js';
import { valueOf } from '../support/raw-job.js';

const device = useDevice();

it('gives the radix-128 product of figure 4.8, in full and as a short result', async () => {
  const x = valueOf(
    [82, 82, 6, 106, 66, 19, 73, 1, 44, 8, 28, 70, 113, 15, 118, 29, 122, 116, 24, 23],
    7,
  );
  const y = valueOf(
    [83, 29, 31, 53, 6, 24, 50, 30, 50, 49, 82, 21, 54, 87, 57, 22, 8, 117, 124, 92],
    7,
  );
  const z = valueOf(
    [53, 94, 11, 38, 94, 83, 115, 5, 63, 21, 64, 81, 24, 117, 80, 110, 46, 39, 100, 9],
    7,
  );
  expect((await device().mul(x, y)) >> 140n).toBe(z);
  const { value } = await runPlan(device().connection, (engine) =>
    planShortProduct(x, y, 150, engine),
  );
  expect(value >> 10n).toBe(z);
});

it('gives the radix-64 quotient of table 5.1', async () => {
  const { quotient } = await device().divrem(0o56547772n << 24n, 0o100172700n);
  // The table's signed digits, 1, -22, 42, -13 and 20 in octal, are rounded rather than cut.
  expect([0n, 1n]).toContain(valueOf([1, -0o22, 0o42, -0o13, 0o20], 6) - quotient);
});

it('gives the decimal root of table 6.1', async () => {
  // The table rounds 0.8556856... to 0.855686.
  const root = await device().isqrt(732198n * 10n ** 8n);
  expect((root + 5n) / 10n).toBe(855686n);
});

it('gives the dot product of section 1.1, which doubles lose', async () => {
  const a = [-(10n ** 18n), 2246n, 10n ** 27n, 10n ** 25n, 22n, 10n ** 5n];
  const b = [10n ** 38n, 33n, 10n ** 29n, -(10n ** 22n), 1044n, 10n ** 42n];
  const products = await Promise.all(a.map((value, index) => device().mul(value, b[index])));
  expect(products.reduce((sum, product) => sum + product)).toBe(97_086n);
});
