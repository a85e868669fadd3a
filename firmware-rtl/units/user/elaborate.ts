import { resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import type { Log } from '../../toolchain/run.js';
import type { BuildInputs } from './build-inputs.js';
import { portsOf, type FoundPort } from './ports.js';
import { readSources, type SourceFile } from './sources.js';

export interface PlacedInputs extends BuildInputs {
  /** The folder that relative paths start from. */
  readonly base: string;
}

export interface Elaborated {
  /** They go into the design as they are. */
  readonly files: SourceFile[];
  readonly ports: FoundPort[];
  /** Empty, or the `#(…) ` that follows the module's name in an instance. */
  readonly overrides: string;
}

const pathsOf = ({ base, sources }: PlacedInputs): string[] =>
  sources.map((path) => (typeof path === 'string' ? resolve(base, path) : fileURLToPath(path)));

export async function elaborate(
  inputs: PlacedInputs & { readonly name: string; readonly module: string },
  log: Log,
): Promise<Elaborated> {
  const files = readSources(inputs.name, pathsOf(inputs));
  const values = Object.entries(inputs.parameters ?? {}).map(
    ([name, value]) => [name, typeof value === 'string' ? `"${value}"` : BigInt(value)] as const,
  );
  const flags = values.map(([name, value]) => `-G${name}=${value}`);
  const list = values.map(([name, value]) => `.${name}(${value})`).join(', ');
  const ports = await portsOf(inputs.module, files, log, flags);
  return { files, ports, overrides: list && `#(${list}) ` };
}

/** Every path whose change matters. It runs no tool, and never throws. */
export function inputFilesOf(inputs: PlacedInputs): string[] {
  try {
    return readSources('unit', pathsOf(inputs)).map(({ origin }) => origin);
  } catch {
    return pathsOf(inputs);
  }
}
