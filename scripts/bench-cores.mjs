// Measures the harness on five cores beside cocotb, and the time from saving a core to its result.
// It needs Linux, make and a python3 with its shared library. Usage: npm run bench:cores
import {
  appendFileSync,
  cpSync,
  mkdirSync,
  mkdtempSync,
  readFileSync,
  rmSync,
  symlinkSync,
} from 'node:fs';
import { cpus, tmpdir } from 'node:os';
import { delimiter, join, resolve } from 'node:path';
import { createJiti } from 'jiti';
import { installWheels } from '../dist/firmware-rtl/toolchain/install.js';
import { logToStderr, runTool } from '../dist/firmware-rtl/toolchain/run.js';
import { requireVerilator } from '../dist/firmware-rtl/toolchain/verilator.js';
import { inputGenerator } from '../dist/hil-tests/harness/values/generate.js';

const COCOTB = '2.1.0';
const SECONDS = 5;
const ROUNDS = 3;
const DEADLINE_MS = 180_000;
const PEER = resolve('hil-tests/tests/cocotb');
const CORES = join(PEER, 'cores.ts');
const LONGHAND = [process.execPath, resolve('dist/host/cli/main.js')];
const ONE_PROCESSOR = ['taskset', '--cpu-list', '0'];

const cores = await createJiti(import.meta.url).import(CORES, { default: true });
const verilator = await requireVerilator(logToStderr);
const cocotb = await installWheels(`cocotb-${COCOTB}`, [`cocotb==${COCOTB}`], logToStderr);
const work = mkdtempSync(join(tmpdir(), 'longhand-bench-'));

const run = ([command, ...args], options) =>
  runTool(command, args, { cwd: work, deadlineMs: DEADLINE_MS, ...options });
const median = (values) => values.toSorted((a, b) => a - b)[values.length >> 1];

async function longhandRate({ name }, prefix) {
  const options = ['--with', CORES, '--unit', name, '--duration', `${SECONDS}s`, '--json'];
  const { cases } = JSON.parse(await run([...prefix, ...LONGHAND, 'test', ...options]));
  return cases / SECONDS;
}

function meanPacketBytes({ inputs }) {
  const generate = inputGenerator(inputs, '1');
  const lengths = Array.from({ length: 20_000 }, () => Object.values(generate())[0].length ?? 0);
  return Math.round(lengths.reduce((sum, length) => sum + length) / lengths.length);
}

async function cocotbRate({ plan }, style) {
  const { module, sources } = plan.description;
  const folder = join(work, module);
  const env = {
    ...verilator.env,
    PATH: [join(work, 'bin'), process.env.PATH].join(delimiter),
    PYTHONPATH: cocotb,
    PYTHONPYCACHEPREFIX: join(work, 'bytecode'),
    PEER_SECONDS: String(SECONDS),
    PEER_PACKET_BYTES: String(meanPacketBytes(plan)),
  };
  const source = resolve(plan.base, sources[0]);
  await run(['python3', join(PEER, 'run.py'), style, module, source, folder], { env });
  const { cases, seconds } = JSON.parse(readFileSync(join(folder, 'rate.json'), 'utf8'));
  return cases / seconds;
}

/** From an edit of the example's RTL to the end of a new process's default run. */
async function secondsAfterSave(round) {
  appendFileSync(join(work, 'cores/divider.sv'), `// ${work} ${round}\n`);
  const started = performance.now();
  await run([...LONGHAND, 'test', '--with', 'cores/divider.core.ts']);
  return (performance.now() - started) / 1000;
}

async function rowOf(core) {
  const rounds = [];
  // The harnesses take turns, so that a change in the machine's load falls on all alike.
  while (rounds.length < ROUNDS) {
    rounds.push([
      await longhandRate(core, []),
      await longhandRate(core, ONE_PROCESSOR),
      await cocotbRate(core, 'usual'),
      await cocotbRate(core, 'tuned'),
    ]);
  }
  const [free, confined, usual, tuned] = rounds[0].map((_, at) =>
    median(rounds.map((rates) => rates[at])),
  );
  const lead = (peer) => `${(free / peer).toFixed(1)}x (${(confined / peer).toFixed(1)}x)`;
  return {
    Longhand: Math.round(free),
    'on one processor': Math.round(confined),
    'cocotb, usual': Math.round(usual),
    'lead over usual': lead(usual),
    'cocotb, tuned': Math.round(tuned),
    'lead over tuned': lead(tuned),
  };
}

try {
  mkdirSync(join(work, 'bin'));
  // cocotb looks for Verilator on PATH, where the one in the cache is not.
  if (verilator.command !== 'verilator')
    symlinkSync(verilator.command, join(work, 'bin/verilator'));
  mkdirSync(join(work, 'node_modules'));
  symlinkSync(resolve('.'), join(work, 'node_modules/longhand-fpga'));
  cpSync('examples/cores', join(work, 'cores'), { recursive: true });

  const rows = {};
  for (const core of cores) {
    logToStderr(`Measuring ${core.name}`);
    rows[core.name] = await rowOf(core);
  }
  const saves = [];
  while (saves.length < 5) saves.push(await secondsAfterSave(saves.length));

  console.log(
    `${cpus().length} × ${cpus()[0].model}, Verilator ${verilator.version}, cocotb ${COCOTB}`,
  );
  console.log(`Checked cases a second, as the median of ${ROUNDS} runs of ${SECONDS} s:`);
  console.table(rows);
  console.log(
    `From a save to its result: ${median(saves).toFixed(1)} s, and at most ${Math.max(...saves).toFixed(1)} s`,
  );
} finally {
  rmSync(work, { recursive: true, force: true });
}
