// Ten thousand decimals of the square root of 2, worked out and checked on the device.
import { open } from 'longhand-fpga';

const fpga = await open();
const radicand = 2n * 10n ** 20_000n;
const root = await fpga.isqrt(radicand);
const [below, above] = await Promise.all([fpga.mul(root, root), fpga.mul(root + 1n, root + 1n)]);
await fpga.close();

if (below > radicand || above <= radicand) throw new Error('the root is wrong');
const decimals = root.toString().slice(1);
console.log(`1.${decimals.slice(0, 40)}...${decimals.slice(-20)}`);
