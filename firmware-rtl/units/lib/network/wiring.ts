import {
  FloatKind,
  EXPONENT_FIELD_BITS,
  exponentFieldOf,
  MAX_EXPONENT,
  toDigitFloat,
  type DigitFloat,
} from '../../../../protocol/digit-floats.js';
import { digitCode, strideOf, valueOf } from '../../../../protocol/signed-digits.js';
import { checkConfig, checkInteger } from '../../../config-rules.js';
import { plainModule, range } from '../../../verilog.js';
import { wordBits } from '../frame/format.js';
import { field } from '../frame/rtl.js';
import { Circuit, onlineModules, packed, type Stream } from '../online/circuit.js';
import { parallelPorts } from '../online/core.js';
import { beatTiming } from '../online/timing.js';
import { floatOperator, type FloatKindOfCore, type FloatOperator } from './float-operator.js';
import { coneOf, inputsOf, type Graph, type InputNode, type Node } from './graph.js';

export interface FloatStream extends Stream {
  readonly head: string;
}

/** An operand that is there all at once: its head, and a word for each part. */
interface Parallel {
  readonly head: string;
  readonly words: readonly string[];
}

/** Turns a graph's nodes into the parts of a circuit, each when it is first needed. */
export class NetworkWiring {
  readonly circuit: Circuit;
  /** Signals that say that an operand is not normalised. */
  readonly faults: string[] = [];
  readonly operators: FloatKindOfCore[] = [];
  readonly #streams = new Map<number, FloatStream>();
  readonly #kinds = new Map<FloatKindOfCore, FloatOperator>();
  readonly #cones: Set<number>[];
  readonly #complex: string;

  constructor(
    private readonly name: string,
    private readonly graph: Graph,
    private readonly digits: number,
  ) {
    this.circuit = new Circuit(graph.system);
    this.#complex = `.Complex(1'b${Number(graph.system.isComplex)})`;
    this.#cones = Object.values(graph.operations).map((outputs) =>
      coneOf(graph, Object.values(outputs)),
    );
    this.circuit.write('', onlineModules('lh_float_pkg', 'lh_lead_test'));
  }

  streamOf(index: number): FloatStream {
    const stream = this.#streams.get(index) ?? this.#wire(index, this.graph.nodes[index] as Node);
    this.#streams.set(index, stream);
    return stream;
  }

  /** The stream of whichever operation the job asks for. */
  chosen(name: string, streams: readonly FloatStream[]): FloatStream {
    const [first] = streams as [FloatStream];
    if (streams.length === 1) return first;
    const each = (key: 'lag' | 'leastLag' | 'earliest' | 'latest' | 'pace'): number[] =>
      streams.map((stream) => stream[key]);
    const stream = this.circuit.stream(name, {
      length: first.length,
      leastLag: Math.min(...each('leastLag')),
      earliest: Math.min(...each('earliest')),
      lag: Math.max(...each('lag')),
      latest: Math.max(...each('latest')),
      pace: Math.max(...each('pace')),
    });
    const options = streams.map(({ valid, digit, head }, index) => {
      const test = index < streams.length - 1 ? `operation == 8'd${index + 1} ? ` : '';
      return `${test}{${valid}, ${digit}, ${head}}`;
    });
    this.circuit.write(`logic ${range(EXPONENT_FIELD_BITS)} ${name}_head;
  assign {${stream.valid}, ${stream.digit}, ${name}_head} =
      ${options.join('\n    : ')};`);
    return { ...stream, head: `${name}_head` };
  }

  #wire(index: number, node: Node): FloatStream {
    const name = `n${index}`;
    const [a = 0, b = 0] = node.operands;
    switch (node.op) {
      case 'input':
        return this.#input(name, node);
      case 'constant':
        return this.#constant(name, this.#spelt(node));
      case 'multiply':
        return this.#product(index, a, b);
      case 'add':
      case 'divide':
      case 'root':
        return this.#operator(index, node.op, node.operands);
      case 'negate': {
        const operand = this.streamOf(a);
        const sign = `${operand.bits}'b1${'0'.repeat(operand.bits - 1)}`;
        return {
          ...operand,
          digit: this.#named(`${name}_digit`, operand.bits, `${operand.digit} ^ ${sign}`),
        };
      }
      case 'scale': {
        checkInteger('a shift', node.shift, -2 * MAX_EXPONENT, 2 * MAX_EXPONENT);
        const { head, ...operand } = this.streamOf(a);
        const moved = `lh_float_pkg::exponent_of(${head}) ${node.shift < 0 ? '-' : '+'} 14'sd${Math.abs(node.shift)}`;
        const scaled = `lh_float_pkg::head_of(lh_float_pkg::kind_of(${head}), ${moved})`;
        return { ...operand, head: this.#named(`${name}_head`, EXPONENT_FIELD_BITS, scaled) };
      }
      case 'absolute':
      case 'conjugate':
        return this.#signChanged(name, this.streamOf(a));
    }
  }

  #named(name: string, bits: number, value: string): string {
    this.circuit.write(`logic ${range(bits)} ${name};\n  assign ${name} = ${value};`);
    return name;
  }

  /** The parallel word ends with every input's head, and starts with a parallel input's words. */
  #headOfInput(node: InputNode): string {
    const inputs = inputsOf(this.graph);
    return field('parallel', EXPONENT_FIELD_BITS, inputs.indexOf(node), inputs.length);
  }

  #input(name: string, node: InputNode): FloatStream {
    const serial = inputsOf(this.graph).filter(({ isParallel }) => !isParallel);
    const lane = this.circuit.lanes(serial.length, this.digits)[serial.indexOf(node)] as Stream;
    this.circuit.write(`// The input ${node.name}.`);
    const head = this.#named(`${name}_head`, EXPONENT_FIELD_BITS, this.#headOfInput(node));
    this.faults.push(`${name}_faulty`);
    this.circuit.write(
      `logic ${range(lane.bits)} ${name}_digit;
  logic ${name}_faulty;
  lh_float_source #(${this.#complex}) u_${name} (
    .clk_i, .clear_i(clear), .valid_i(beat_valid), .digit_i(${lane.digit}), .head_i(${head}),
    .digit_o(${name}_digit), .faulty_o(${name}_faulty)
  );`,
      [plainModule('lh_float_source', import.meta.url)],
    );
    return { ...lane, digit: `${name}_digit`, head };
  }

  #spelt({ value }: Extract<Node, { op: 'constant' }>): DigitFloat {
    const spelt = toDigitFloat(this.graph.system, this.digits, value);
    const rule = `zero, or from 2^-${MAX_EXPONENT} to 2^${MAX_EXPONENT} in size`;
    checkConfig(
      spelt.kind !== FloatKind.OutOfRange,
      'a constant',
      rule,
      `${value.value} * 2^${value.exponent}`,
    );
    return spelt;
  }

  /** Its digits come in step with the beats. */
  #constant(name: string, spelt: DigitFloat): FloatStream {
    const { system } = this.graph;
    const bits = system.digitBits * this.digits;
    const codes = spelt.digits.map((digit) =>
      digitCode(system, digit).toString(2).padStart(system.digitBits, '0'),
    );
    this.circuit.write(`// A constant.
  logic ${range(bits)} ${name}_q;
  always_ff @(posedge clk_i) begin
    if (clear) ${name}_q <= ${bits}'h${BigInt(`0b${codes.join('')}`).toString(16)};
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
      head: this.#named(
        `${name}_head`,
        EXPONENT_FIELD_BITS,
        `${EXPONENT_FIELD_BITS}'d${exponentFieldOf(spelt)}`,
      ),
    };
  }

  #parallel(index: number): Parallel | undefined {
    const node = this.graph.nodes[index];
    const [bits, parts] = [wordBits(this.digits), strideOf(this.graph.system)];
    if (node?.op === 'constant') {
      const spelt = this.#spelt(node);
      const words = valueOf(this.graph.system, spelt.digits)
        .slice(0, parts)
        .map((word) => `${bits}'h${BigInt.asUintN(bits, word).toString(16)}`);
      return { head: `${EXPONENT_FIELD_BITS}'d${exponentFieldOf(spelt)}`, words };
    }
    if (node?.op !== 'input' || !node.isParallel) return undefined;
    const above = inputsOf(this.graph).length * EXPONENT_FIELD_BITS;
    const words = Array.from(
      { length: parts },
      (_, part) => `parallel[${above + bits * (parts - 1 - part)}+:${bits}]`,
    );
    return { head: this.#headOfInput(node), words };
  }

  #signChanged(name: string, operand: FloatStream): FloatStream {
    const flips = this.graph.system.isComplex ? `!${operand.head}[0]` : `${operand.digit}[1]`;
    this.circuit.write(
      `logic ${range(operand.bits)} ${name}_digit;
  lh_sign_changer #(${this.#complex}) u_${name} (
    .clk_i, .clear_i(clear), .valid_i(${operand.valid}), .digit_i(${operand.digit}), .flips_first_i(${flips}),
    .digit_o(${name}_digit)
  );`,
      [plainModule('lh_sign_changer', import.meta.url)],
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
    const name = `n${index}`;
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
    const connections = operands.map(({ valid, digit, head }, place) => {
      const port = place ? 'y' : 'x';
      return `.${port}_valid_i(${valid}${wanted}), .${port}_digit_i(${digit}), .${port}_head_i(${head}),`;
    });
    if (factor) {
      const ports = parallelPorts(system);
      const words = factor.words.map((word, part) => ` .${ports[part]}(${word}),`);
      connections.push(`.c_head_i(${factor.head}),${words.join('')}`);
    }

    this.circuit.write(
      `// Its first digit comes in a cycle from ${result.earliest} to ${result.latest}.`,
    );
    const stream = this.circuit.stream(name, result);
    this.circuit.write(
      `logic ${range(EXPONENT_FIELD_BITS)} ${name}_head;
  ${operator.module} #(.Depths(${packed(depths)})) u_${name} (
    .clk_i, .clear_i(clear), .busy_o(${this.circuit.pulse(`${name}_busy`)}),
    ${connections.join('\n    ')}
    .valid_o(${stream.valid}), .digit_o(${stream.digit}), .head_o(${name}_head)
  );`,
      operator.files,
    );
    return { ...stream, head: `${name}_head` };
  }
}
