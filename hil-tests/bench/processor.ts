import { readFileSync } from 'node:fs';
import { cpus } from 'node:os';

/** The processor that times the peers and the host. A speed-up means little without it. */
export function hostProcessor(): string {
  const name = cpus()[0]?.model.trim() ?? `an unnamed ${process.arch} processor`;
  try {
    // A virtual machine may give one name to several generations.
    const [, family, model] =
      /^cpu family\s*: (\d+)\nmodel\s*: (\d+)/m.exec(readFileSync('/proc/cpuinfo', 'utf8')) ?? [];
    return family ? `${name} (family ${family}, model ${model})` : name;
  } catch {
    return name;
  }
}
