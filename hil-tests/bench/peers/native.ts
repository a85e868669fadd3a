import { readFile } from 'node:fs/promises';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { hashOf } from '../../../firmware-rtl/hash.js';
import { cachedFolder } from '../../../firmware-rtl/toolchain/cache.js';
import { findCompiler } from '../../../firmware-rtl/toolchain/compiler.js';
import { installCommand } from '../../../firmware-rtl/toolchain/install.js';
import { runTool, type Log } from '../../../firmware-rtl/toolchain/run.js';
import type { Kernel } from '../kernels.js';
import type { Peer } from './peer.js';

const SOURCE = fileURLToPath(new URL('native.cpp', import.meta.url));
const MPFR_PACKAGE = {
  apt: 'libmpfr-dev',
  dnf: 'mpfr-devel',
  pacman: 'mpfr',
  apk: 'mpfr-dev',
  macos: 'brew install mpfr',
};

/** The system's GMP and MPFR, if a program can be built against them. */
export async function nativePeer(log: Log): Promise<Peer> {
  const compiler = await findCompiler();
  if (!compiler) return () => 'there is no C++ compiler';
  const hash = hashOf([await readFile(SOURCE, 'utf8'), compiler.version]).slice(0, 20);
  const folder = await cachedFolder(`mpfr-peer-${hash}`, log, async (cwd) => {
    const args = ['-std=c++17', '-O2', '-o', 'peer', SOURCE, '-lmpfr', '-lgmp'];
    await runTool(compiler.command, args, { cwd });
  }).catch(() => undefined);
  if (!folder) return () => `it is not installed (${installCommand(MPFR_PACKAGE)})`;

  return async (kernel) => {
    const output = await runTool(join(folder, 'peer'), [], { input: textOf(kernel) });
    const [microseconds, ...results] = output.trim().split(' ');
    return {
      microseconds: Number(microseconds),
      results: results.map((hex) => BigInt(`0x${hex}`)),
    };
  };
}

function textOf(kernel: Kernel): string {
  const rows =
    'op' in kernel
      ? [[kernel.op, ...kernel.args.map((value) => value.toString(16))]]
      : [
          ...Object.entries(kernel.inputs).map(([name, value]) => [
            'set',
            name,
            value.toString(16),
            '-',
          ]),
          ...kernel.steps.map(([op, target, a, b = '-']) => [op, target, a, b]),
        ];
  return [kernel.bits, ...rows.map((row) => row.join(' '))].join('\n');
}
