import { dirname, resolve } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import {
  checkConfig,
  checkInteger,
  checkKnownKeys,
  checkName,
  checkText,
} from '../../../config-rules.js';
import { hashOf } from '../../../hash.js';
import { BUILD_INPUT_KEYS, checkBuildInputs } from '../build-inputs.js';
import { MIN_DEPTH, withBuffers } from './buffers.js';
import { busPorts } from './bus-ports.js';
import { checkedInputs } from './cases.js';
import { clocksOf } from './clocks.js';
import type { CoreDescription } from './description.js';
import type { Core, CorePlan, Ports } from './plan.js';
import { checkRegisters } from './registers.js';
import { plainSignal } from './signals.js';
import { streamPorts } from './stream-ports.js';
import type { ValueTypes } from './value-types.js';

const COMMON_KEYS = [
  ...['module', 'name', 'definedIn', ...BUILD_INPUT_KEYS, 'clock', 'reset', 'secondClock', 'tie'],
  ...['handshake', 'timeoutCycles', 'bufferBeats'],
];
const STREAM_KEYS = ['inputs', 'outputs', 'reference', 'errorBound', 'assume', 'corners'];
const BUSES = ['axi4-lite', 'wishbone'];
const HANDSHAKES = ['combinational', 'pipeline', 'start-done', 'valid-ready', ...BUSES];

const USUAL_TIMEOUT_CYCLES = 1_000_000;
const MAX_TIMEOUT_CYCLES = 100_000_000;
export const MAX_NAME_LENGTH = 32;

/**
 * Checks a description of a module that has its own ports, and returns it for `fpgaTest`, `--with`,
 * `open` or a board file. A bad description throws `INVALID_CONFIG`. No file is read yet.
 */
export function defineCore<const Inputs extends ValueTypes, const Outputs extends ValueTypes>(
  description: CoreDescription<Inputs, Outputs>,
): Core {
  const plan = planOf(description as unknown as CoreDescription);
  const file = fileOf(description.definedIn);
  return { name: plan.name, definedIn: file && pathToFileURL(file).href, plan };
}

function fileOf(definedIn: string | undefined): string | undefined {
  if (definedIn === undefined) return undefined;
  checkText('definedIn', definedIn, /./, 'import.meta.url');
  return definedIn.startsWith('file:') ? fileURLToPath(definedIn) : resolve(definedIn);
}

function planOf(description: CoreDescription): CorePlan {
  checkKnownKeys('a core', description, [...COMMON_KEYS, ...STREAM_KEYS, 'registers']);
  const { module, timeoutCycles = USUAL_TIMEOUT_CYCLES } = description;
  checkText('module', module, /^[A-Za-z_][\w$]*$/, 'a plain Verilog name');
  const { name = nameOfModule(module) } = description;
  checkName("a core's name", name);
  checkBuildInputs(description);
  checkInteger('timeoutCycles', timeoutCycles, 1, MAX_TIMEOUT_CYCLES);

  const ports = portsOf(description);
  const buffers = withBuffers(ports, description.bufferBeats);
  const clocks = clocksOf(description, ports);
  const least = withBuffers(ports, MIN_DEPTH);
  const layout = [least.sources, least.sinks].map((channels) =>
    channels.map(({ fields, bits, depth }) => [fields.map((f) => [f.key, f.bits]), bits, depth]),
  );
  const file = fileOf(description.definedIn);
  const plan = {
    ...ports,
    ...buffers,
    ...clocks,
    name,
    description,
    base: file === undefined ? process.cwd() : dirname(file),
    timeoutCycles,
    ties: tiesOf(description.tie),
    layoutHash: parseInt(hashOf([JSON.stringify([layout, clocks.domains.length])]).slice(0, 7), 16),
  };
  for (const corner of description.corners ?? []) checkedInputs(plan, corner, 'a corner');
  return plan;
}

function nameOfModule(module: string): string {
  const name = module.toLowerCase().replace(/\W/g, '_').replace(/^_/, 'core_');
  return name.slice(0, MAX_NAME_LENGTH);
}

function portsOf(description: CoreDescription): Ports {
  const { handshake, reference, errorBound = 0n, assume, corners = [] } = description;
  const kind = String((Object(handshake) as { kind?: unknown }).kind);
  const isKnown = HANDSHAKES.includes(kind);
  checkConfig(isKnown, "the handshake's kind", `one of ${HANDSHAKES.join(', ')}`, kind);
  if (handshake.kind === 'axi4-lite' || handshake.kind === 'wishbone') {
    checkKnownKeys('a core on a bus', description, [...COMMON_KEYS, 'registers']);
    const ports = busPorts(handshake);
    checkRegisters(description.registers, ports);
    return ports;
  }
  checkKnownKeys('a core that is on no bus', description, [...COMMON_KEYS, ...STREAM_KEYS]);
  checkConfig(typeof reference === 'function', 'reference', 'a function', reference);
  checkConfig(assume === undefined || typeof assume === 'function', 'assume', 'a function', assume);
  const isBound = typeof errorBound === 'bigint' && errorBound >= 0n;
  checkConfig(isBound, 'errorBound', 'a bigint of 0 or more, such as 1n', errorBound);
  checkConfig(Array.isArray(corners), 'corners', 'a list of cases', typeof corners);
  const ports = streamPorts(description);
  const isUsed =
    errorBound === 0n || Object.values(ports.outputs).some((t) => t.kind === 'integer');
  const rule = 'left out, since no output is an integer; a float type takes { ulps }';
  checkConfig(isUsed, 'errorBound', rule, errorBound);
  return ports;
}

function tiesOf(tie: CoreDescription['tie'] = {}): CorePlan['ties'] {
  checkConfig(Object(tie) === tie, 'tie', 'an object of values by port', tie);
  return Object.entries(tie).map(([port, value]) => {
    const isWhole = ['bigint', 'boolean'].includes(typeof value) || Number.isSafeInteger(value);
    checkConfig(isWhole, `the tie of ${port}`, 'a whole number or a boolean', value);
    return { signal: plainSignal('a tied port', port), value: BigInt(value) };
  });
}
