// Ten thousand decimals of pi by the arithmetic-geometric mean, as one program on the device.
import assert from 'node:assert/strict';
import { createHash } from 'node:crypto';
import { float, open, program } from 'longhand-fpga';

const DECIMALS = 10_000;
const bits = Math.ceil(DECIMALS * Math.log2(10)) + 96;

const pi = program({}, (_, p) => {
  const [a, b, t, weight] = [1, 0.5, 0.25, 1].map((start) => p.variable(float(bits), start));
  b.set(b.sqrt());
  p.repeat(20, () => {
    const gap = a.sub(b).shift(-1);
    p.exitIf(gap.abs().lt(`0x1p-${bits >> 1}`));
    t.set(t.sub(gap.mul(gap).mul(weight)));
    weight.set(weight.shift(1));
    b.set(a.mul(b).sqrt());
    a.set(a.sub(gap));
  });
  const mean = a.add(b).shift(-1);
  return { value: mean.mul(mean).div(t) };
});

const fpga = await open();
const { value } = await fpga.run(pi, {});
await fpga.close();

const text = value.toDecimal(DECIMALS + 1, 'zero');
// The hash of the same digits from Machin's formula.
assert.equal(createHash('sha256').update(text).digest('hex').slice(0, 16), '452304d0e15d9e9f');
console.log(`${text.slice(0, 42)}...${text.slice(-20)}`);
