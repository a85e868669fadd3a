import { MAX_DIGIT_BITS } from '../../../../protocol/digits.js';
import { checkConfig, checkInteger, checkText } from '../../../config-rules.js';
import { concatenation } from '../../../verilog.js';
import type { Sizes } from '../frame/format.js';
import { frameHardware, type FrameHardware } from '../frame/rtl.js';
import { networkFormat, type NetworkFormat } from './codec.js';
import { inputsOf, usedNodes, type Graph } from './graph.js';
import { listing, outputName } from './names.js';
import { NetworkWiring, type FloatStream } from './wiring.js';

const MAX_NODES = 400;

export interface NetworkHardware extends FrameHardware {
  readonly network: NetworkFormat;
  /** Cycles from the operands' first digits to the results', if the rest follow at once. */
  readonly latency: { readonly least: number; readonly most: number };
  /** The kind of each operator that it holds. */
  readonly operators: readonly string[];
}

function checkGraph(graph: Graph): void {
  const lanes = Math.floor(MAX_DIGIT_BITS / graph.system.digitBits);
  const inputs = inputsOf(graph);
  const operations = Object.values(graph.operations);
  checkInteger('the number of inputs', inputs.length, 1, lanes);
  checkInteger(
    'the number of operations and constants',
    graph.nodes.length - inputs.length,
    0,
    MAX_NODES,
  );
  for (const outputs of operations)
    checkInteger('the number of outputs', Object.keys(outputs).length, 1, lanes);
  // Names go into the RTL's nets and comments.
  for (const name of [...inputs.map((input) => input.name), ...operations.flatMap(Object.keys)]) {
    checkText('a name', name, /^[A-Za-z_]\w{0,31}$/, 'at most 32 letters, digits or "_"');
  }
  const used = usedNodes(graph);
  const idle = inputs.find((input) => !used.has(graph.nodes.indexOf(input)));
  checkConfig(!idle, 'every input', 'used by an output', `${idle?.name}, which is not`);
}

/** A unit in which digits flow from operator to operator. Every operation must have as many outputs. */
export function networkHardware(sizes: Sizes, graph: Graph): NetworkHardware {
  checkGraph(graph);
  const network = networkFormat(sizes, graph);
  const { system, digits, frame } = network;
  const wiring = new NetworkWiring(sizes.name, graph, digits);
  const operations = Object.entries(graph.operations);
  const choices = operations.map(([, outputs]) =>
    Object.values(outputs).map((node) => wiring.streamOf(node)),
  );
  const outputs = Object.keys(operations[0]?.[1] ?? {}).map((name, lane) =>
    wiring.chosen(
      outputName(name),
      choices.map((streams) => streams[lane] as FloatStream),
    ),
  );
  const result = wiring.circuit.gather(outputs);
  const latency = { least: result.earliest, most: result.latest };

  const unit = frameHardware(sizes, frame, {
    purpose: `A network of floating radix-2${system.isComplex ? 'j' : ''} on-line operators, of ${digits} digits.
    The first result digit comes ${latency.least} to ${latency.most} cycles after the first beat.

    The inputs, each with the bits of its exponent field and of its mantissa:
    ${inputsOf(graph)
      .map((input) => `\t${wiring.locationOf(input)}`)
      .join('\n')}
    ${listing(graph).join('\n')}

    Each beat of the response holds a digit of every output, the first highest. The trailer holds their exponent fields, in the same order. A job is refused if a finite input is not normalised.`,
    trailer: { value: concatenation(outputs.map(({ expField }) => expField)) },
    refuse: wiring.faults.join(' || '),
    ...wiring.circuit.design(result, frame),
  });
  return { ...unit, network, latency, operators: wiring.operators };
}
