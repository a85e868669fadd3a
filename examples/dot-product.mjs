// The dot product in Tenca's dissertation that doubles get wrong. Its sum stays on the device.
import assert from 'node:assert/strict';
import { float, open, program } from 'longhand-fpga';

const a = ['-1e18', '2246', '1e27', '1e25', '22', '1e5'];
const b = ['1e38', '33', '1e29', '-1e22', '1044', '1e42'];

const real = float(256);
const accumulate = program({ sum: real, x: real, y: real }, ({ sum, x, y }) => {
  sum.set(sum.add(x.mul(y)));
  return {};
});

const fpga = await open();
const sum = await fpga.store(real, 0);
await Promise.all(a.map((x, index) => fpga.run(accumulate, { sum, x, y: b[index] })));
const exact = await sum.read();
await fpga.close();

assert.equal(exact.toBigInt(), 97_086n);
const inDoubles = a.reduce((total, x, index) => total + Number(x) * Number(b[index]), 0);
console.log(`${exact.toDecimal()}, where doubles give ${inDoubles}`);
