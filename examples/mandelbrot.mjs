// The reference orbit for a Mandelbrot zoom 10^-300 deep. The device keeps the orbit at full
// precision and sends back doubles, which is all that perturbation rendering needs.
import assert from 'node:assert/strict';
import { float, open, program } from 'longhand-fpga';

const real = float(1200);
const orbitOf = program({ re: real, im: real }, ({ re, im }, p) => {
  const [x, y] = [p.variable(real, 0), p.variable(real, 0)];
  const [xs, ys] = [p.list(), p.list()];
  p.repeat(5000, () => {
    const [xx, yy] = [x.mul(x), y.mul(y)];
    p.exitIf(xx.add(yy).gt(4));
    y.set(x.mul(y).shift(1).add(im));
    x.set(xx.sub(yy).add(re));
    xs.push(x.round({ precision: 53 }));
    ys.push(y.round({ precision: 53 }));
  });
  return { xs, ys };
});

// The orbit of i is periodic. In doubles this point is i; at 1,200 bits it drifts off and escapes.
const centre = { re: '0', im: `1.${'0'.repeat(299)}1` };
const fpga = await open();
const orbit = await fpga.run(orbitOf, centre);
await fpga.close();

assert.deepEqual(orbit, orbitOf.reference(centre));
// Each step stretches the gap by about 32^(1/4), so 10^-300 takes about 800 of them.
assert.ok(Math.abs(orbit.xs.length - 800) < 10);
console.log(
  `escapes after ${orbit.xs.length} steps, at ${orbit.xs.at(-1).toNumber()}, ${orbit.ys.at(-1).toNumber()}`,
);
