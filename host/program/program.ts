import { bitLength, magnitude } from '../../protocol/bits.js';
import { invalidArgument, LonghandError } from '../../protocol/errors.js';
import type { FloatParts } from '../../protocol/float-parts.js';
import { Status } from '../../protocol/instructions.js';
import { exponentOutOfRange, Float, type FloatLike } from '../numbers/float.js';
import { warnOfUnknownInputs } from '../options.js';
import {
  Builder,
  variableFor,
  writeBody,
  type List,
  type ResultOf,
  type VariableOf,
} from './builder.js';
import { compile, type Code } from './compile.js';
import { Condition } from './condition.js';
import { interpret } from './interpreter.js';
import { IrBuilder } from './ir-builder.js';
import {
  nominalType,
  type Step,
  type ValueType,
  type VirtualRegister,
  type Work,
} from './steps.js';
import { checkType, Value, type FloatValue, type IntValue } from './values.js';
import type { Tagged } from './wire-values.js';

/** A program's inputs by name, each an `int(bits)` or a `float(precision)`. */
export type InputTypes = Readonly<Record<string, ValueType>>;
/** What a program's body returns: its values and lists by name. */
export type Outputs = Readonly<
  Record<string, IntValue | FloatValue | List<IntValue> | List<FloatValue>>
>;
/** What a caller passes for a value of this type. */
export type HostValue<T extends ValueType> = T['type'] extends 'int' ? bigint : FloatLike;
/** A program's outputs by name, once it has run: bigints, Floats and arrays of them. */
export type Results<O> = { -readonly [Name in keyof O]: ResultOf<O[Name]> };

/** A calculation that runs on the device from its inputs to its outputs. `program` makes one. */
export class Program<I extends InputTypes = InputTypes, O extends Outputs = Outputs> {
  /** @internal */
  readonly steps: readonly Step[];
  /** @internal */
  readonly work: readonly Work[];
  /** @internal */
  readonly inputs: ReadonlyMap<string, VirtualRegister>;
  /** @internal */
  readonly constants: ReadonlyMap<VirtualRegister, Float>;
  /** @internal The outputs, indexed by tag. */
  readonly outputs: { name: string; type: ValueType['type']; many: boolean }[] = [];
  private readonly listNames: string[] = [];
  private readonly ir = new IrBuilder();
  private readonly declaredInputs: ReadonlyMap<string, VirtualRegister>;

  /** @internal */
  constructor(
    types: I,
    body: (
      inputs: { [Name in keyof I]: VariableOf<I[Name]> },
      builder: Builder,
      ir: IrBuilder,
    ) => O,
  ) {
    const { ir } = this;
    const builder = new Builder(ir);
    this.declaredInputs = new Map(
      Object.entries(types).map(([name, type]) => [
        name,
        ir.newVreg(checkType(`the input "${name}"`, type), true),
      ]),
    );
    const variables = Object.fromEntries(
      [...this.declaredInputs].map(([name, vreg]) => [name, variableFor(ir, vreg)]),
    );
    const returned: unknown = body(variables as Parameters<typeof body>[0], builder, ir);
    if (returned instanceof Value || returned instanceof Condition)
      throw invalidArgument("a program's body returns an object of values, as in { name: value }");

    for (const [name, output] of Object.entries<unknown>({ ...(returned as object) })) {
      const listTags = builder.lists.get(output as object);
      if (listTags && !this.outputs.some((_, tag) => [...listTags.values()].includes(tag))) {
        this.listNames.push(name);
        for (const [type, tag] of listTags) this.outputs[tag] = { name, type, many: true };
      } else if (output instanceof Value) {
        this.outputs[builder.tags] = { name, type: output.vreg.type, many: false };
        ir.emit({ op: 'output', a: output.vreg, tag: builder.tags++ });
      } else {
        throw invalidArgument(
          `the output "${name}" must be a value, or a list that is returned once`,
        );
      }
    }
    ir.close();
    const code = compile(ir, this.declaredInputs);
    this.steps = code.steps;
    this.work = code.work;
    this.inputs = code.inputs;
    this.constants = code.constants;
  }

  /** @internal The code to run when these inputs may have more than their declared bits. */
  codeFor(outgrown: readonly string[]): Code {
    if (outgrown.every((name) => this.inputs.get(name)?.nominalBits !== undefined)) return this;
    const vregs = outgrown.flatMap((name) => this.declaredInputs.get(name) ?? []);
    return compile(this.ir, this.declaredInputs, vregs);
  }

  /**
   * Runs the program on the host, with BigInt, and gives the same bits as a device. Throws as its
   * steps do: `DIVISION_BY_ZERO`, `NEGATIVE_ROOT`, `OVERFLOW` or `EXPONENT_RANGE`; and
   * `OPERAND_TOO_LONG` for an integer input that exceeds its type.
   */
  reference(inputs: { readonly [Name in keyof I]: HostValue<I[Name]> }): Results<O> {
    warnOfUnknownInputs('a program', inputs, [...this.inputs.keys()]);
    const values = new Map<VirtualRegister, FloatParts>(this.constants);
    for (const [name, vreg] of this.inputs)
      values.set(
        vreg,
        fitted(`the input "${name}"`, (inputs as Partial<typeof inputs> | undefined)?.[name], vreg),
      );
    const { outputs, failure } = interpret(this.steps, values);
    if (failure) throw programFailure(Status[failure]);
    return this.results(outputs);
  }

  /** @internal */
  results(values: readonly Tagged[]): Results<O> {
    const results = new Map<string, unknown>(this.listNames.map((name) => [name, []]));
    for (const { tag, value } of values) {
      const output = this.outputs[tag];
      if (!output) continue;
      const result = output.type === 'int' ? new Float(value).toBigInt() : new Float(value);
      if (output.many) (results.get(output.name) as unknown[]).push(result);
      else results.set(output.name, result);
    }
    return Object.fromEntries(results) as Results<O>;
  }
}

/**
 * Compiles a calculation for `run` or `network`. The body runs once, at once, on stand-ins for the
 * inputs: each method call on them adds a step. It returns the outputs by name.
 */
export function program<const I extends InputTypes, O extends Outputs>(
  inputs: I,
  body: (inputs: { [Name in keyof I]: VariableOf<I[Name]> }, builder: Builder) => O,
): Program<I, O> {
  return new Program(
    inputs,
    (variables, builder) => writeBody('a program', body, variables, builder) as O,
  );
}

/** A host value as a register of this type holds it: a float is rounded; an integer must fit. */
export function fitted(role: string, value: unknown, vreg: ValueType): Float {
  const { type, bits } = nominalType(vreg);
  if (value === undefined) throw invalidArgument(`${role} is missing`);
  if (type === 'float') return Float.from(value as FloatLike, { precision: bits });
  if (typeof value !== 'bigint')
    throw invalidArgument(`${role} must be a bigint; got ${typeof value}`);
  const length = bitLength(magnitude(value));
  if (length > bits)
    throw new LonghandError(
      'OPERAND_TOO_LONG',
      `${role} has ${length} bits, and its type holds ${bits}`,
    );
  return Float.from(value);
}

export function programFailure(status: number): LonghandError {
  switch (status) {
    case Status.DivisionByZero:
      return new LonghandError('DIVISION_BY_ZERO', 'division by zero');
    case Status.NegativeRoot:
      return new LonghandError('NEGATIVE_ROOT', 'square root of a negative integer');
    case Status.Overflow:
      return new LonghandError(
        'OVERFLOW',
        'an integer has outgrown its variable; declare it with more bits',
      );
    case Status.TooLong:
      return new LonghandError(
        'OPERAND_TOO_LONG',
        'an integer has outgrown its declared bits, and with that the longest operand of this device',
      );
    case Status.ExponentRange:
      return exponentOutOfRange();
    case Status.NotFinite:
      return new LonghandError('OVERFLOW', 'an infinity or a NaN cannot become an integer');
    default:
      return new LonghandError('REFUSED', `the device stopped the program with status ${status}`);
  }
}
