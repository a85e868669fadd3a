import type { Dyadic } from '../../../../protocol/digit-floats.js';
import type { DigitSystem } from '../../../../protocol/signed-digits.js';
import { mapValues } from '../map-values.js';

/** A value in a network. `operands` are indices of earlier nodes. */
export type Node = { readonly operands: readonly number[] } & (
  | { readonly op: 'input'; readonly name: string; readonly isParallel: boolean }
  | { readonly op: 'constant'; readonly value: Dyadic }
  | { readonly op: 'scale'; readonly shift: number }
  | { readonly op: 'add' | 'multiply' | 'divide' | 'root' | 'negate' | 'absolute' | 'conjugate' }
);

export interface Graph {
  readonly system: DigitSystem;
  readonly nodes: readonly Node[];
  /** In the order of their codes: the nodes that each one gives, by name. */
  readonly operations: Readonly<Record<string, Readonly<Record<string, number>>>>;
  /**
   * Set if it holds a tiny constant that would swamp tiny inputs, so that the driver must scale those
   * up. These outputs scale with the inputs, and the others do not change.
   */
  readonly scaledOutputs?: readonly string[];
}

export type InputNode = Extract<Node, { op: 'input' }>;

export const inputsOf = ({ nodes }: Graph): InputNode[] =>
  nodes.filter((node) => node.op === 'input');

export const codeOf = ({ operations }: Graph, op: string): number =>
  Object.keys(operations).indexOf(op) + 1;

/** The nodes that these depend on, themselves included. */
export function coneOf({ nodes }: Graph, outputs: readonly number[]): Set<number> {
  const cone = new Set(outputs);
  for (const index of cone) for (const operand of nodes[index]?.operands ?? []) cone.add(operand);
  return cone;
}

/** The nodes that some output depends on. */
export const usedNodes = (graph: Graph): Set<number> =>
  coneOf(graph, Object.values(graph.operations).flatMap<number>(Object.values));

/** Text that is the same only for what is alike. */
export function keyOf(part: Node | Graph): string {
  return JSON.stringify(part, (_, value: unknown) =>
    typeof value === 'bigint' ? String(value) : value,
  );
}

/** Collects a graph's nodes. One that is asked for twice is made once. */
export class GraphBuilder {
  readonly #nodes: Node[] = [];
  readonly #indices = new Map<string, number>();

  constructor(readonly system: DigitSystem) {}

  input(name: string, isParallel = false): Signal {
    return this.node({ op: 'input', name, isParallel, operands: [] });
  }

  constant(value: bigint, exponent = 0): Signal {
    return this.node({ op: 'constant', value: { value, exponent }, operands: [] });
  }

  node(node: Node): Signal {
    const key = keyOf(node);
    const index = this.#indices.get(key) ?? this.#nodes.push(node) - 1;
    this.#indices.set(key, index);
    return new Signal(this, index);
  }

  finish(operations: Record<string, Record<string, Signal>>): Graph {
    const indices = mapValues(operations, (outputs) => mapValues(outputs, ({ index }) => index));
    return { system: this.system, nodes: this.#nodes, operations: indices };
  }
}

/** A node, with the methods that a program's floats have. */
export class Signal {
  constructor(
    private readonly builder: GraphBuilder,
    readonly index: number,
  ) {}

  add(other: Signal): Signal {
    return this.#then('add', other);
  }

  sub(other: Signal): Signal {
    return this.add(other.neg());
  }

  mul(other: Signal): Signal {
    return this.#then('multiply', other);
  }

  div(other: Signal): Signal {
    return this.#then('divide', other);
  }

  sqrt(): Signal {
    return this.#then('root');
  }

  neg(): Signal {
    return this.#then('negate');
  }

  conj(): Signal {
    return this.builder.system.isComplex ? this.#then('conjugate') : this;
  }

  abs(): Signal {
    return this.builder.system.isComplex ? this.mul(this.conj()).sqrt() : this.#then('absolute');
  }

  /** Times 2^count. A step of a radix-2j exponent also turns the value, so there it takes a multiplier. */
  shift(count: number): Signal {
    return this.builder.system.isComplex
      ? this.mul(this.builder.constant(1n, count))
      : this.builder.node({ op: 'scale', shift: count, operands: [this.index] });
  }

  #then(op: Exclude<Node['op'], 'input' | 'constant' | 'scale'>, ...others: Signal[]): Signal {
    return this.builder.node({ op, operands: [this, ...others].map(({ index }) => index) });
  }
}

/** A graph of one operation, on inputs of one letter each. */
export function graphOf(
  system: DigitSystem,
  letters: string,
  body: (inputs: [Signal, Signal, Signal, Signal], builder: GraphBuilder) => Record<string, Signal>,
): Graph {
  const builder = new GraphBuilder(system);
  const inputs = Array.from(letters, (letter) => builder.input(letter));
  return builder.finish({ evaluate: body(inputs as Parameters<typeof body>[0], builder) });
}
