import {
  FloatKind,
  EXPONENT_FIELD_BITS,
  MAX_EXPONENT,
  toDigitFloat,
  type DigitFloat,
} from '../../../../protocol/digit-floats.js';
import { digitCode, strideOf, valueOf } from '../../../../protocol/signed-digits.js';
import { checkConfig, checkInteger } from '../../../config-rules.js';
import { hexLiteral, plainModules, range } from '../../../verilog.js';
import { wordBits } from '../frame/format.js';
import { field } from '../frame/rtl.js';
import { Circuit, packed, type Stream } from '../online/circuit.js';
import { parallelPorts } from '../online/core.js';
import { beatTiming, type Timing } from '../online/timing.js';
import {
  FIELD_BITS,
  floatOperator,
  type FloatKindOfCore,
  type FloatOperator,
} from './float-operator.js';
import { coneOf, inputsOf, type Graph, type InputNode, type Node } from './graph.js';
import { equationOf, nodeNames } from './names.js';

export interface FloatStream extends Stream {
  readonly expField: string;
}

/** An operand that is there all at once: its exponent field, and a word for each part. */
interface Parallel {
  readonly expField: string;
  readonly words: readonly string[];
}

/** A constant's exponent field, with its kind by name. */
function fieldLiteral({ kind, exponent }: DigitFloat): string {
  const name = kind === FloatKind.Zero ? 'Zero' : 'Finite';
  return `lh_float_pkg::field_of(lh_float_pkg::${name}, ${exponentLiteral(exponent)})`;
}

/** As wide as lh_float_pkg::WideBits. */
const exponentLiteral = (value: number): string => `${value < 0 ? '-' : ''}14'sd${Math.abs(value)}`;

/** Turns a graph's nodes into the parts of a circuit, each when it is first needed. */
export class NetworkWiring {
  readonly circuit: Circuit;
  /** Signals that say that an operand is not normalised. */
  readonly faults: string[] = [];
  readonly operators: FloatKindOfCore[] = [];
  readonly #streams = new Map<number, FloatStream>();
  readonly #kinds = new Map<FloatKindOfCore, FloatOperator>();
  readonly #cones: Set<number>[];
  readonly #names: string[];
  readonly #complex: string;

  constructor(
    private readonly name: string,
    private readonly graph: Graph,
    private readonly digits: number,
  ) {
    this.circuit = new Circuit(graph.system);
    this.#names = nodeNames(graph);
    this.#complex = `.Complex(1'b${Number(graph.system.isComplex)})`;
    this.#cones = Object.values(graph.operations).map((outputs) =>
      coneOf(graph, Object.values(outputs)),
    );
    this.circuit.write(
      '',
      plainModules(import.meta.url, '../online/lh_float_pkg', '../online/lh_lead_test'),
    );
  }

  streamOf(index: number): FloatStream {
    const stream = this.#streams.get(index) ?? this.#wire(index, this.graph.nodes[index] as Node);
    this.#streams.set(index, stream);
    return stream;
  }

  /** Where a job brings an input, for the header. */
  locationOf(node: InputNode): string {
    const index = this.graph.nodes.indexOf(node);
    const mantissa = this.#parallel(index)?.words ?? [this.#laneOf(node).digit];
    return `${this.#names[index]}: ${[this.#fieldOfInput(node), ...mantissa].join(', ')}`;
  }

  /** The stream of whichever operation the job asks for. */
  chosen(name: string, streams: readonly FloatStream[]): FloatStream {
    const [first] = streams as [FloatStream];
    if (streams.length === 1) return first;
    const each = (key: keyof Timing): number[] => streams.map((stream) => stream[key]);
    this.circuit.write(`\n  // ${name}, from the operation that the job asks for.`);
    const stream = this.circuit.stream(name, {
      length: first.length,
      minLag: Math.min(...each('minLag')),
      earliest: Math.min(...each('earliest')),
      lag: Math.max(...each('lag')),
      latest: Math.max(...each('latest')),
      interval: Math.max(...each('interval')),
    });
    const options = streams.map(({ valid, digit, expField }, index) => {
      const test = index < streams.length - 1 ? `operation == 8'd${index + 1} ? ` : '';
      return `${test}{${valid}, ${digit}, ${expField}}`;
    });
    this.circuit.write(`logic ${range(FIELD_BITS)} ${name}_exp_field;
  assign {${stream.valid}, ${stream.digit}, ${name}_exp_field} =
      ${options.join('\n    : ')};`);
    return { ...stream, expField: `${name}_exp_field` };
  }

  #wire(index: number, node: Node): FloatStream {
    const name = this.#names[index] ?? '';
    const [a = 0, b = 0] = node.operands;
    switch (node.op) {
      case 'input':
        this.#announce(index);
        return this.#input(name, node);
      case 'constant':
        this.#announce(index, 'Its digits shift out in step with the beats.');
        return this.#constant(name, this.#encoded(node));
      case 'multiply':
        return this.#product(index, a, b);
      case 'add':
      case 'divide':
      case 'root':
        return this.#operator(index, node.op, node.operands);
      case 'negate': {
        const operand = this.streamOf(a);
        this.#announce(index, 'It inverts the sign of each digit.');
        const sign = `${operand.bits}'b1${'0'.repeat(operand.bits - 1)}`;
        return {
          ...operand,
          digit: this.#named(`${name}_digit`, operand.bits, `${operand.digit} ^ ${sign}`),
        };
      }
      case 'scale': {
        checkInteger('a shift', node.shift, -2 * MAX_EXPONENT, 2 * MAX_EXPONENT);
        const { expField, ...operand } = this.streamOf(a);
        this.#announce(index, 'Only the exponent changes.');
        const moved = `lh_float_pkg::exponent_of(${expField}) ${node.shift < 0 ? '-' : '+'} ${exponentLiteral(Math.abs(node.shift))}`;
        const scaled = `lh_float_pkg::field_of(lh_float_pkg::kind_of(${expField}), ${moved})`;
        return { ...operand, expField: this.#named(`${name}_exp_field`, FIELD_BITS, scaled) };
      }
      case 'absolute':
      case 'conjugate': {
        const operand = this.streamOf(a);
        this.#announce(index);
        return this.#signChanged(name, operand);
      }
    }
  }

  /** The comment that opens a node's part of the RTL. */
  #announce(index: number, note = ''): void {
    const equation = equationOf(this.graph, index, this.#names);
    this.circuit.write(`\n  // ${equation}. ${note}`.trimEnd());
  }

  #named(name: string, bits: number | string, value: string): string {
    this.circuit.write(`logic ${range(bits)} ${name};\n  assign ${name} = ${value};`);
    return name;
  }

  /** The parallel operands end with every input's exponent field, after any parallel mantissa. */
  #fieldOfInput(node: InputNode): string {
    const inputs = inputsOf(this.graph);
    return field('parallel', EXPONENT_FIELD_BITS, inputs.indexOf(node), inputs.length);
  }

  #laneOf(node: InputNode): Stream {
    const serial = inputsOf(this.graph).filter(({ isParallel }) => !isParallel);
    return this.circuit.lanes(serial.length, this.digits)[serial.indexOf(node)] as Stream;
  }

  #input(name: string, node: InputNode): FloatStream {
    const lane = this.#laneOf(node);
    const expField = this.#named(`${name}_exp_field`, FIELD_BITS, this.#fieldOfInput(node));
    this.faults.push(`${name}_faulty`);
    this.circuit.write(
      `logic ${range(lane.bits)} ${name}_digit;
  logic ${name}_faulty;
  lh_float_source #(${this.#complex}) u_${name} (
    .clk_i, .clear_i(clear), .valid_i(beat_valid), .digit_i(${lane.digit}),
    .exp_field_i(${expField}), .digit_o(${name}_digit), .faulty_o(${name}_faulty)
  );`,
      plainModules(import.meta.url, 'lh_float_source'),
    );
    return { ...lane, digit: `${name}_digit`, expField };
  }

  #encoded({ value }: Extract<Node, { op: 'constant' }>): DigitFloat {
    const encoded = toDigitFloat(this.graph.system, this.digits, value);
    const rule = `zero, or from 2^-${MAX_EXPONENT} to 2^${MAX_EXPONENT} in size`;
    checkConfig(
      encoded.kind !== FloatKind.OutOfRange,
      'a constant',
      rule,
      `${value.value} * 2^${value.exponent}`,
    );
    return encoded;
  }

  #constant(name: string, encoded: DigitFloat): FloatStream {
    const { system } = this.graph;
    const bits = system.digitBits * this.digits;
    const codes = encoded.digits.map((digit) =>
      digitCode(system, digit).toString(2).padStart(system.digitBits, '0'),
    );
    this.circuit.write(`logic ${range(bits)} ${name}_q;
  always_ff @(posedge clk_i) begin
    if (clear) ${name}_q <= ${hexLiteral(bits, BigInt(`0b${codes.join('')}`))};
    else if (beat_valid) ${name}_q <= ${name}_q << ${system.digitBits};
  end`);
    return {
      ...beatTiming(this.digits),
      valid: 'beat_valid',
      bits: system.digitBits,
      digit: this.#named(
        `${name}_digit`,
        system.digitBits,
        field(`${name}_q`, system.digitBits, 0, this.digits),
      ),
      expField: this.#named(`${name}_exp_field`, FIELD_BITS, fieldLiteral(encoded)),
    };
  }

  #parallel(index: number): Parallel | undefined {
    const node = this.graph.nodes[index];
    const [bits, parts] = [wordBits(this.digits), strideOf(this.graph.system)];
    if (node?.op === 'constant') {
      const encoded = this.#encoded(node);
      const words = valueOf(this.graph.system, encoded.digits)
        .slice(0, parts)
        .map((word) => hexLiteral(bits, word));
      return { expField: fieldLiteral(encoded), words };
    }
    if (node?.op !== 'input' || !node.isParallel) return undefined;
    const above = inputsOf(this.graph).length * EXPONENT_FIELD_BITS;
    const words = Array.from(
      { length: parts },
      (_, part) => `parallel[${above + bits * (parts - 1 - part)}+:${bits}]`,
    );
    return { expField: this.#fieldOfInput(node), words };
  }

  #signChanged(name: string, operand: FloatStream): FloatStream {
    const flips = this.graph.system.isComplex ? `!${operand.expField}[0]` : `${operand.digit}[1]`;
    this.circuit.write(
      `logic ${range(operand.bits)} ${name}_digit;
  lh_sign_changer #(${this.#complex}) u_${name} (
    .clk_i, .clear_i(clear), .valid_i(${operand.valid}), .digit_i(${operand.digit}),
    .flips_first_i(${flips}), .digit_o(${name}_digit)
  );`,
      plainModules(import.meta.url, 'lh_sign_changer'),
    );
    return { ...operand, digit: `${name}_digit` };
  }

  /** The smallest multiplier that serves. */
  #product(index: number, a: number, b: number): FloatStream {
    for (const [one, other] of [
      [a, b],
      [b, a],
    ] as const) {
      const factor = this.#parallel(one);
      if (factor) return this.#operator(index, 'constant', [other], factor);
      const node = this.graph.nodes[one];
      if (node?.op === 'conjugate' && node.operands[0] === other)
        return this.#operator(index, 'conjugate', [other]);
    }
    return a === b
      ? this.#operator(index, 'square', [a])
      : this.#operator(index, 'multiply', [a, b]);
  }

  #operator(
    index: number,
    kind: FloatKindOfCore,
    indices: readonly number[],
    factor?: Parallel,
  ): FloatStream {
    const { system } = this.graph;
    const name = this.#names[index] ?? '';
    const operands = indices.map((operand) => this.streamOf(operand));
    const operator = this.#kinds.get(kind) ?? floatOperator(this.name, system, kind, this.digits);
    this.#kinds.set(kind, operator);
    this.operators.push(kind);
    const { result, depths } = operator.timing(operands);

    // An operator that the job's operation does not need is given no digits, and stays at rest.
    const codes = this.#cones.flatMap((cone, code) =>
      cone.has(index) ? `operation == 8'd${code + 1}` : [],
    );
    const wanted = codes.length < this.#cones.length ? ` && (${codes.join(' || ')})` : '';
    const connections = operands.map(({ valid, digit, expField }, index) => {
      const port = index ? 'y' : 'x';
      return `.${port}_valid_i(${valid}${wanted}),${wanted ? '\n   ' : ''} .${port}_digit_i(${digit}), .${port}_exp_field_i(${expField}),`;
    });
    if (factor) {
      const ports = parallelPorts(system);
      const words = factor.words.map((word, part) => `.${ports[part]}(${word}),`);
      connections.push(`.c_exp_field_i(${factor.expField}),`, ...words);
    }

    this.#announce(
      index,
      `Its first digit comes in a cycle from ${result.earliest} to ${result.latest}.`,
    );
    const stream = this.circuit.stream(name, result);
    this.circuit.write(
      `logic ${range(FIELD_BITS)} ${name}_exp_field;
  ${operator.module} #(.Depths(${packed(depths)})) u_${name} (
    .clk_i, .clear_i(clear), .busy_o(${this.circuit.pulse(`${name}_busy`)}),
    ${connections.join('\n    ')}
    .valid_o(${stream.valid}), .digit_o(${stream.digit}), .exp_field_o(${name}_exp_field)
  );`,
      operator.files,
    );
    return { ...stream, expField: `${name}_exp_field` };
  }
}
