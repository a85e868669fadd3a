// What a network's RTL calls each node. A net is a node's name and a suffix such as `_digit`. No
// suffix ends another, and a user's name always follows `in_` or `out_`, so no two nets collide and
// none is a keyword. Nor can a user's name start a comment, where tools would read it as a pragma.
import type { Dyadic } from '../../../../protocol/digit-floats.js';
import { usedNodes, type Graph, type Node } from './graph.js';

const STEMS = {
  ...{ constant: 'const', scale: 'scale', add: 'add', multiply: 'mul', divide: 'div' },
  ...{ root: 'sqrt', negate: 'neg', absolute: 'abs', conjugate: 'conj' },
};
const INFIXES: Partial<Record<Node['op'], string>> = { add: '+', multiply: '*', divide: '/' };
/** A constant's header line shows this many of its bits. */
const SHOWN_BITS = 48;

/** By index: in_x for the input x, and mul0, mul1 and so on for the products. */
export function nodeNames({ nodes }: Graph): string[] {
  const counts = new Map<string, number>();
  return nodes.map((node) => {
    if (node.op === 'input') return `in_${node.name}`;
    const count = counts.get(node.op) ?? 0;
    counts.set(node.op, count + 1);
    return `${STEMS[node.op]}${count}`;
  });
}

export const outputName = (name: string): string => `out_${name}`;

function constantText({ value, exponent }: Dyadic): string {
  const dropped = Math.max(0, value.toString(2).length - SHOWN_BITS);
  const shown = value >> BigInt(dropped);
  const power = exponent + dropped;
  return `${shown << BigInt(dropped) === value ? '' : 'about '}${shown}${power ? ` * 2^${power}` : ''}`;
}

/** A node's comment: its equation in the names of its operands, such as `mul0 = in_x * in_y`. */
export function equationOf({ nodes }: Graph, index: number, names: readonly string[]): string {
  const [node, name] = [nodes[index] as Node, names[index]];
  const [a, b] = node.operands.map((operand) => names[operand]);
  if (node.op === 'input') return `The input ${name}`;
  if (node.op === 'constant') return `${name} = ${constantText(node.value)}`;
  if (node.op === 'scale') return `${name} = ${a} * 2^${node.shift}`;
  if (node.op === 'negate') return `${name} = -${a}`;
  return `${name} = ${b ? `${a} ${INFIXES[node.op]} ${b}` : `${STEMS[node.op]}(${a})`}`;
}

/** The header's lines for every node that an output needs, and then for each operation's outputs. */
export function listing(graph: Graph): string[] {
  const names = nodeNames(graph);
  const operations = Object.entries(graph.operations);
  const used = usedNodes(graph);
  return [
    '\nThe nodes:',
    ...graph.nodes.flatMap((node, index) =>
      node.op !== 'input' && used.has(index) ? `\t${equationOf(graph, index, names)}` : [],
    ),
    ...operations.flatMap(([operation, outputs], index) => [
      `${index ? '' : '\n'}Operation ${index + 1}, ${operation}, gives:`,
      ...Object.entries(outputs).map(([name, node]) => `\t${outputName(name)} = ${names[node]}`),
    ]),
  ];
}
