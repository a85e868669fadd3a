import {
  checkConfig,
  checkInteger,
  checkKnownKeys,
  checkName,
} from '../../firmware-rtl/config-rules.js';
import { hashOf } from '../../firmware-rtl/hash.js';
import {
  MAX_PRECISION,
  MIN_PRECISION,
  sizesOf,
} from '../../firmware-rtl/units/lib/frame/format.js';
import {
  GraphBuilder,
  keyOf,
  type Graph,
  type Signal,
} from '../../firmware-rtl/units/lib/network/graph.js';
import { networkHardware, type NetworkHardware } from '../../firmware-rtl/units/lib/network/rtl.js';
import { invalidArgument } from '../../protocol/errors.js';
import { isNumber } from '../../protocol/float-parts.js';
import { RADIX_2, RADIX_2J } from '../../protocol/signed-digits.js';
import type { Complex, ComplexLike } from '../numbers/complex.js';
import type { Float, FloatLike } from '../numbers/float.js';
import type { InputTypes, Outputs, Program } from '../program/program.js';
import type { Arithmetic, VirtualRegister } from '../program/steps.js';

/** The options of `network`. */
export interface NetworkOptions<C extends boolean = boolean> {
  /** Every value is complex, and the operators are those of radix 2j. Default: real, in radix 2. */
  readonly complex?: C;
}

/** A program as a unit of its own, in which digits flow from operator to operator. */
export interface Network<
  I extends InputTypes = InputTypes,
  O extends Outputs = Outputs,
  C extends boolean = boolean,
> {
  /** The unit's name on a device, and its `op` in a case file. */
  readonly name: string;
  /** The program that the network was generated from. */
  readonly program: Program<I, O>;
  /** Whether every value is complex. */
  readonly complex: C;
  /** Each operator's relative error is below 2^-precision. */
  readonly precision: number;
  /** Cycles from the operands' first digits to the results' first. Cancellation moves it towards `most`. */
  readonly latency: { readonly least: number; readonly most: number };
  /** @internal */
  readonly unit: NetworkHardware;
}

/** A network's inputs by name. */
export type NetworkInputs<I, C> = {
  readonly [Name in keyof I]: C extends true ? ComplexLike : FloatLike;
};
/** A network's outputs by name. They are not correctly rounded, and carry three guard bits. */
export type NetworkResults<O, C> = { [Name in keyof O]: C extends true ? Complex : Float };

const STEPS: Partial<Record<Arithmetic['op'], (a: Signal, b: Signal, step: Arithmetic) => Signal>> =
  {
    add: (a, b) => a.add(b),
    subtract: (a, b) => a.sub(b),
    multiply: (a, b) => a.mul(b),
    divide: (a, b) => a.div(b),
    root: (a) => a.sqrt(),
    scale: (a, _, { shift = 0 }) => a.shift(shift),
    copy: (a, _, { negate, absolute, conjugate }) =>
      negate ? a.neg() : absolute ? a.abs() : conjugate ? a.conj() : a,
  };

function graphOf(program: Program, builder: GraphBuilder): Graph {
  const signals = new Map<VirtualRegister | undefined, Signal>();
  for (const [name, vreg] of program.inputs) {
    if (vreg.type !== 'float')
      throw invalidArgument(`the input "${name}" of a network must be a float`);
    signals.set(vreg, builder.input(name));
  }
  for (const [vreg, value] of program.constants) {
    if (!isNumber(value)) throw invalidArgument(`a network has no ${value.toString()}`);
    signals.set(
      vreg,
      builder.constant(value.negative ? -value.mantissa : value.mantissa, value.exponent),
    );
  }
  const outputs = new Map<string, Signal>();
  for (const step of program.steps) {
    const operand = signals.get('a' in step ? step.a : undefined) as Signal;
    const output = step.op === 'output' ? program.outputs[step.tag] : undefined;
    if (output && !output.many) {
      outputs.set(output.name, operand);
      continue;
    }
    const write = 'target' in step && step.target.type === 'float' ? STEPS[step.op] : undefined;
    if (!write || !('target' in step)) {
      throw invalidArgument(
        'a network takes floats and no integers, conditions or lists; write a loop in JavaScript, not with repeat',
      );
    }
    if ((step.rounding ?? 'nearest') !== 'nearest')
      throw invalidArgument('a network has an error bound, and no rounding modes');
    signals.set(step.target, write(operand, signals.get(step.b) ?? operand, step));
  }
  return builder.finish({ evaluate: Object.fromEntries(outputs) });
}

/**
 * Generates a unit with an on-line operator for each step of a program of floats, at the program's
 * largest precision. Throws `INVALID_ARGUMENT` for integers, conditions, lists or rounding modes,
 * and `INVALID_CONFIG` for a bad name or a precision above 256 bits.
 */
export function network<I extends InputTypes, O extends Outputs, const C extends boolean = false>(
  name: string,
  program: Program<I, O>,
  options: NetworkOptions<C> = {},
): Network<I, O, C> {
  checkKnownKeys("a network's options", options, ['complex']);
  if (!Array.isArray((program as Partial<Program> | undefined)?.steps))
    throw invalidArgument('network takes a name, and then what program() returns');
  checkName("a network's name", name);
  const complex = Boolean(options.complex) as C;
  const graph = graphOf(program, new GraphBuilder(complex ? RADIX_2J : RADIX_2));
  const vregs = [
    ...program.inputs.values(),
    ...program.steps.flatMap((step) => ('target' in step ? step.target : [])),
  ];
  const precision = vregs.reduce((max, { bits }) => Math.max(max, bits), MIN_PRECISION);
  checkInteger("a network's precision", precision, MIN_PRECISION, MAX_PRECISION);

  const fingerprint = parseInt(hashOf([keyOf(graph)]).slice(0, 7), 16) + 1;
  const unit = networkHardware(
    sizesOf({ name, family: complex ? 'rcns' : 'online', parameters: { precision, fingerprint } }),
    graph,
  );
  return { name, program, complex, precision, latency: unit.latency, unit };
}

/** @internal */
export function hardwareOfNetworks(networks: readonly Network[] = []): NetworkHardware[] {
  const sound =
    Array.isArray(networks) && networks.every((each: Partial<Network> | undefined) => each?.unit);
  checkConfig(sound, 'networks', 'a list of what network() returns', typeof networks);
  return networks.map(({ unit }) => unit);
}
