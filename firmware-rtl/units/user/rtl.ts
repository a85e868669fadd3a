import { LonghandError } from '../../../protocol/errors.js';
import { LENGTH_BITS } from '../../../protocol/messages.js';
import { didYouMean } from '../../config-rules.js';
import type { Log } from '../../toolchain/run.js';
import { generatedModule, lines, verilogName, type RtlFile } from '../../verilog.js';
import { portName, unitPortList, unitPorts, type UnitHardware } from '../lib/hardware.js';
import { coreHardware } from './core/hardware.js';
import { isCore, type Core } from './core/plan.js';
import type { UnitDescription } from './description.js';
import { elaborate } from './elaborate.js';
import { placeOf, type FoundPort } from './ports.js';
import type { SourceFile } from './sources.js';

type UserUnit = UnitDescription & { readonly module: string };

const OPTIONAL = /^(job_(operation|x_length|y_length|precision)_i|z_refused_o|stalled_o)$/;

/** The RTL of a user's units. One that is generated, as a network is, is ready as it stands. */
export async function hardwareOf(
  units: readonly (UnitDescription | Core | UnitHardware)[],
  log: Log,
): Promise<UnitHardware[]> {
  const all = [];
  for (const unit of units) {
    if (isCore(unit)) all.push(await coreHardware(unit.plan, log));
    else if (!('sources' in unit)) all.push(unit);
    else
      all.push(
        unit.hardware ?? (await wrapped({ ...unit, module: unit.module ?? unit.name }, log)),
      );
  }
  return all;
}

/** Checks a user's module against the stream contract, and wraps it to supply the ports it omits. */
async function wrapped(unit: UserUnit, log: Log): Promise<UnitHardware> {
  const { name, module, operandBits, resultBits, jobFormat } = unit;
  const inputs = { ...unit, base: process.cwd() };
  const { files: sources, ports, overrides } = await elaborate(inputs, log);
  const problems = portProblems(unit, ports, sources);
  if (problems.length > 0) {
    throw new LonghandError(
      'INVALID_CONFIG',
      `${module} does not fit the stream contract:\n${problems.join('\n')}`,
    );
  }
  return {
    name,
    family: name,
    module: `${name}_wrapper`,
    operandBits,
    resultBits,
    parameters: {},
    jobFormat,
    files: [...sources, wrapper(unit, overrides, new Set(ports.map((port) => port.name)))],
  };
}

function portProblems(
  { module, operandBits, resultBits }: UserUnit,
  found: readonly FoundPort[],
  sources: readonly SourceFile[],
): string[] {
  const contract = [
    { name: 'clk_i', direction: 'input', bits: 1 },
    ...unitPorts(operandBits, resultBits).map((port) => ({ ...port, name: portName(port) })),
  ];
  const absent = contract
    .map(({ name }) => name)
    .filter((name) => !found.some((port) => port.name === name));
  const hasY = found.some(({ name }) => name.startsWith('y_'));
  const describe = ({ direction, bits }: { direction: string; bits: number }): string =>
    `an ${direction} of ${bits} bit${bits > 1 ? 's' : ''}`;

  const misfits = found.flatMap((port) => {
    const wanted = contract.find(({ name }) => name === port.name);
    const place = placeOf(module, sources, port.name);
    if (!wanted)
      return `${place}: ${port.name} is not a port of the contract${didYouMean(port.name, absent)}`;
    if (port.unpacked) return `${place}: ${port.name} is an unpacked array, and must be packed`;
    const fits = wanted.direction === port.direction && wanted.bits === port.bits;
    return fits
      ? []
      : `${place}: ${port.name} is ${describe(port)}, and must be ${describe(wanted)}`;
  });
  const missing = contract
    .filter(({ name }) => !OPTIONAL.test(name) && (hasY || !name.startsWith('y_')))
    .filter(({ name }) => absent.includes(name))
    .map((port) => `${placeOf(module, sources)}: ${port.name} is missing; it is ${describe(port)}`);
  return [...misfits, ...missing];
}

function wrapper(
  { name, module, operandBits, resultBits }: UserUnit,
  overrides: string,
  present: ReadonlySet<string>,
): RtlFile {
  const ports = unitPorts(operandBits, resultBits);
  const connected = ['clk_i', ...ports.map(portName).filter((port) => present.has(port))];
  const tiedLow = ['y_ready_o', 'z_refused_o'].filter((port) => !present.has(port));
  const stallLogic = `// A cycle is lost to the link when the unit is ready for a digit that is due and has not come,
  // or offers a digit that is not taken.
  localparam int LengthBits = ${LENGTH_BITS};  // Of job_x_length_i and job_y_length_i.

  logic [LengthBits-1:0] x_due_q, y_due_q;  // The job's digits that are still to come.
  logic                  x_starved, y_starved, z_blocked;

  assign x_starved = x_ready_o && !x_valid_i && x_due_q != '0;
  assign y_starved = y_ready_o && !y_valid_i && y_due_q != '0;
  assign z_blocked = z_valid_o && !z_ready_i;
  assign stalled_o = x_starved || y_starved || z_blocked;

  always_ff @(posedge clk_i) begin
    if (x_valid_i && x_ready_o) x_due_q <= x_due_q - LengthBits'(1);
    if (y_valid_i && y_ready_o) y_due_q <= y_due_q - LengthBits'(1);
    if (job_valid_i && job_ready_o) begin
      x_due_q <= job_x_length_i;
      y_due_q <= job_y_length_i;
    end
  end`;
  const stall = present.has('stalled_o') ? '' : stallLogic;
  const unused = ports
    .map(portName)
    .filter((port) => port.endsWith('_i') && !present.has(port) && !stall.includes(port));
  const sections = [
    `${verilogName(module)} ${overrides}u_unit (\n    ${connected.map((port) => `.${port}`).join(',\n    ')}\n  );`,
    lines(tiedLow.map((port) => `assign ${port} = 1'b0;`)),
    unused.length > 0 &&
      `logic unused_inputs;\n  assign unused_inputs = ^{\n    ${unused.join(',\n    ')}\n  };`,
    stall,
  ];

  return generatedModule(
    `${name}_wrapper`,
    `Gives ${module} the ports of the stream contract that it leaves out.`,
    `${unitPortList(operandBits, resultBits)}\n  ${sections.filter(Boolean).join('\n\n  ')}`,
  );
}
