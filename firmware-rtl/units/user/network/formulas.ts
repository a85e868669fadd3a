// What a user's network may give. Its graph is its specification; ours have models of their own.
import type { DiscArithmetic, Enclosure } from '../../../reference/balls.js';
import type { Formula } from '../../lib/network/formulas.js';
import { inputsOf, type Graph, type Node } from '../../lib/network/graph.js';

export function formulaOfGraph(graph: Graph, op: string): Formula {
  const inputs = inputsOf(graph).map(({ name }) => name);
  return { inputs, outputs: (discs, values) => outputsOf(graph, op, discs, values) };
}

function outputsOf(
  graph: Graph,
  op: string,
  discs: DiscArithmetic,
  inputs: readonly Enclosure[],
): Record<string, Enclosure> {
  const waiting = [...inputs];
  const values: Enclosure[] = [];
  const evaluate = (node: Node): Enclosure => {
    const [x, y] = node.operands.map((index) => values[index]) as [Enclosure, Enclosure];
    switch (node.op) {
      case 'input':
        return waiting.shift() as Enclosure;
      case 'constant':
        return discs.constant(node.value.value, node.value.exponent);
      case 'add':
        return discs.add(x, y);
      case 'multiply':
        return discs.mul(x, y);
      case 'divide':
        return discs.div(x, y);
      case 'root':
        return discs.sqrt(x);
      case 'scale':
        return discs.shift(x, node.shift);
      case 'negate':
        return discs.neg(x);
      case 'conjugate':
        return discs.conj(x);
      case 'absolute':
        return discs.abs(x);
    }
  };
  for (const node of graph.nodes) values.push(evaluate(node));
  const outputs = Object.entries(graph.operations[op] ?? {});
  return Object.fromEntries(outputs.map(([name, node]) => [name, values[node] as Enclosure]));
}
