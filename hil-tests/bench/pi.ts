import { program } from '../../host/program/program.js';
import { float } from '../../host/program/values.js';

/** Pi times 10^decimals, rounded down, by Gauss and Legendre's arithmetic-geometric mean. */
export function piProgram(decimals: number) {
  const bits = Math.ceil(decimals * Math.log2(10)) + 96;
  const real = float(bits);
  return program({}, (_, p) => {
    const a = p.variable(real, 1);
    const b = p.variable(real, a.shift(-1).sqrt());
    const t = p.variable(real, 0.25);
    const weight = p.variable(float(1), 1);
    p.repeat(Math.ceil(Math.log2(bits)), () => {
      const gap = a.sub(b).shift(-1);
      p.exitIf(gap.abs().lt(`0x1p-${bits >> 1}`));
      const mean = a.add(b).shift(-1);
      b.set(a.mul(b).sqrt());
      a.set(mean);
      t.set(t.sub(gap.mul(gap).mul(weight)));
      weight.set(weight.shift(1));
    });
    const mean = a.add(b).shift(-1);
    return {
      scaled: mean
        .mul(mean)
        .div(t)
        .mul(10n ** BigInt(decimals))
        .floor(bits),
    };
  });
}

/** Pi times 10^decimals by Machin's formula, 16 atan(1/5) - 4 atan(1/239), to check `piProgram`. */
export function piByMachin(decimals: number): bigint {
  const guard = 10n ** 20n;
  const arctanOfInverse = (n: bigint): bigint => {
    let sum = 0n;
    for (
      let power = (10n ** BigInt(decimals) * guard) / n, odd = 1n;
      power !== 0n;
      power /= -n * n, odd += 2n
    )
      sum += power / odd;
    return sum;
  };
  return (16n * arctanOfInverse(5n) - 4n * arctanOfInverse(239n)) / guard;
}
