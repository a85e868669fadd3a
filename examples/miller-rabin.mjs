// A Miller-Rabin round on a 2,048-bit prime and on its odd neighbour. Not constant-time.
import assert from 'node:assert/strict';
import { getDiffieHellman } from 'node:crypto';
import { int, open, program } from 'longhand-fpga';

function roundFor(n) {
  let [odd, twos] = [n - 1n, 0];
  while (odd % 2n === 0n) [odd, twos] = [odd / 2n, twos + 1];
  return program({ witness: int(64) }, ({ witness }, p) => {
    const x = p.variable(int(2048), witness.modpow(odd, n));
    const passes = p.variable(int(1), 0);
    p.when(x.eq(1), () => passes.set(1));
    p.repeat(twos, () => {
      p.when(x.eq(n - 1n), () => passes.set(1));
      p.exitIf(passes.eq(1));
      x.set(x.mul(x).rem(n));
    });
    return { passes };
  });
}

// The prime of group 14 in RFC 3526.
const prime = BigInt(`0x${getDiffieHellman('modp14').getPrime('hex')}`);
const fpga = await open();
const verdicts = await Promise.all(
  [prime, prime + 2n].map((n) => fpga.run(roundFor(n), { witness: 7n })),
);
await fpga.close();

assert.deepEqual(verdicts, [{ passes: 1n }, { passes: 0n }]);
console.log('p is probably prime, and p + 2 is composite');
