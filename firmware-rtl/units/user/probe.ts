// Has Verilator elaborate one instance of a module, and reads its ports and parameters.
import { mkdir, readFile, rm, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { messageOf } from '../../../protocol/errors.js';
import { hashOf } from '../../hash.js';
import { cachedFolder, markUsed, pruneCache } from '../../toolchain/cache.js';
import { runTool, type Log } from '../../toolchain/run.js';
import { userRtlFlags } from '../../toolchain/user-flags.js';
import { dumpFlags, readDump, type InstanceDump } from '../../toolchain/verilator-tree.js';
import { requireVerilator, type Verilator } from '../../toolchain/verilator.js';
import { sourceNames, verilogName } from '../../verilog.js';
import type { FoundParameter } from './parameters.js';
import { parametersOf, portsOf, type FoundPort } from './ports.js';
import { asVerilog2005, type SourceFile } from './sources.js';
import { briefWarnings, PROBE_MODULE, VerilatorRefusal } from './verilator-messages.js';

export interface Probed {
  readonly ports: FoundPort[];
  readonly parameters: FoundParameter[];
  /** The names of the sources that compile only as Verilog-2005. */
  readonly verilog2005: string[];
}

const ENTRY_PREFIX = 'unit-probe-';
const RESULT_FILE = 'probed.json';
const DEADLINE_MS = 120_000;

/** Throws a `VerilatorRefusal` if the module does not compile. Warnings are logged the first time. */
export async function probe(
  module: string,
  overrides: string,
  sources: readonly SourceFile[],
  log: Log,
): Promise<Probed> {
  const top = {
    name: `${PROBE_MODULE}.sv`,
    text: `module ${PROBE_MODULE};\n  // verilator lint_off PINMISSING\n  ${verilogName(module)} ${overrides}u ();\nendmodule\n`,
  };
  const files = [...sources.filter(({ isData }) => !isData), top];
  const hash = hashOf([...userRtlFlags(files), ...files.flatMap(({ name, text }) => [name, text])]);
  const entry = await cachedFolder(ENTRY_PREFIX + hash.slice(0, 20), log, async (folder) => {
    await pruneCache(ENTRY_PREFIX);
    const cwd = join(folder, 'rtl');
    await mkdir(cwd);
    const verilator = await requireVerilator(log);
    const { dump, verilog2005, said } = await inEitherLanguage(verilator, cwd, files);
    for (const line of briefWarnings(said, files)) log(line);
    const ports = portsOf(dump, module, sources);
    const probed: Probed = { ports, parameters: parametersOf(dump), verilog2005 };
    await rm(cwd, { recursive: true });
    await writeFile(join(folder, RESULT_FILE), JSON.stringify(probed));
  });
  if (!markUsed(entry)) return probe(module, overrides, sources, log);
  return JSON.parse(await readFile(join(entry, RESULT_FILE), 'utf8')) as Probed;
}

/** A `.v` file may hold SystemVerilog, or use its keywords as names. Only a try tells which. */
async function inEitherLanguage(
  verilator: Verilator,
  cwd: string,
  files: readonly SourceFile[],
): Promise<{ dump: InstanceDump; verilog2005: string[]; said: string }> {
  const plain = sourceNames(files).filter((name) => name.endsWith('.v'));
  const verilog2005: string[] = [];
  for (let before: VerilatorRefusal | undefined; ;) {
    const tried = files.map((file) =>
      verilog2005.includes(file.name) ? asVerilog2005(file) : file,
    );
    try {
      const said = await runVerilator(verilator, cwd, tried);
      return { dump: await readDump(verilator, cwd, PROBE_MODULE), verilog2005, said };
    } catch (error) {
      if (!(error instanceof VerilatorRefusal)) throw error;
      const { file = '', line = 0 } = error.syntaxError ?? {};
      const suspects = /\.(vh|h|inc)$/.test(file) ? plain : plain.filter((name) => name === file);
      const untried = suspects.filter((name) => !verilog2005.includes(name));
      if (untried.length === 0) {
        // The language in which the file parses further is the one that it is written in.
        const earlier = before?.syntaxError;
        throw before && earlier?.file === file && earlier.line >= line ? before : error;
      }
      verilog2005.push(...untried);
      before = error;
    }
  }
}

/** Returns what Verilator said. */
async function runVerilator(
  verilator: Verilator,
  cwd: string,
  files: readonly SourceFile[],
): Promise<string> {
  await Promise.all(files.map(({ name, text }) => writeFile(join(cwd, name), text)));
  const args = [
    ...['-Wno-fatal', '--no-timing', ...userRtlFlags(files), ...dumpFlags(verilator)],
    ...['--top-module', PROBE_MODULE, ...sourceNames(files)],
  ];
  let said = '';
  const onLine: Log = (line) => (said += `${line}\n`);
  const options = { cwd, env: verilator.env, onLine, deadlineMs: DEADLINE_MS };
  await runTool(verilator.command, args, options).catch((cause: unknown) => {
    throw new VerilatorRefusal(said.includes('%Error') ? said : messageOf(cause), { cause });
  });
  return said;
}
