// What a user's network may give. Its graph is its specification; ours have models of their own.
import type { BallArithmetic, Enclosure } from '../../../reference/balls.js';
import { mapValues } from '../../lib/map-values.js';
import type { Formula } from '../../lib/network/formulas.js';
import { inputsOf, type Graph, type Node } from '../../lib/network/graph.js';

export function formulaOfGraph(graph: Graph, op: string): Formula {
  const inputs = inputsOf(graph).map(({ name }) => name);
  return { inputs, outputs: (balls, values) => outputsOf(graph, op, balls, values) };
}

function outputsOf(
  graph: Graph,
  op: string,
  balls: BallArithmetic,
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
        return balls.constant(node.value.value, node.value.exponent);
      case 'add':
        return balls.add(x, y);
      case 'multiply':
        return balls.mul(x, y);
      case 'divide':
        return balls.div(x, y);
      case 'root':
        return balls.sqrt(x);
      case 'scale':
        return balls.shift(x, node.shift);
      case 'negate':
        return balls.neg(x);
      case 'conjugate':
        return balls.conj(x);
      case 'absolute':
        return balls.abs(x);
    }
  };
  for (const node of graph.nodes) values.push(evaluate(node));
  return mapValues(graph.operations[op] ?? {}, (node) => values[node] as Enclosure);
}
