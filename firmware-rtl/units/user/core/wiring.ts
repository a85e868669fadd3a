// Connects a bench to a core's ports, and checks each connection against the module itself.
import { nearestName } from '../../../../protocol/warnings.js';
import { hexLiteral, logicType, range, verilogName } from '../../../verilog.js';
import type { FoundPort } from '../ports.js';
import type { Signal } from './signals.js';

const maskOf = (high: number, low: number): bigint => (2n << BigInt(high)) - (1n << BigInt(low));
const bitCount = (bits: number): string => `${bits} bit${bits > 1 ? 's' : ''}`;

export class Wiring {
  /** What is wrong with the description, by the port that it concerns. */
  readonly #problems: { port?: string; text: string }[] = [];
  readonly #unknown: { signal: Signal; role: string; direction: string }[] = [];
  /** A mask of each port's bits that are connected. */
  readonly #used = new Map<string, bigint>();

  constructor(private readonly ports: readonly FoundPort[]) {}

  /** The statement that drives an input. `role` says why it has that many bits. */
  drive(signal: Signal, expression: string, bits = 1, role = 'a control signal'): string {
    const wire = this.#connect(signal, 'input', bits, role);
    return `assign ${wire} = ${signal.inverted ? `~${expression}` : expression};`;
  }

  /** The expression for an output. */
  read(signal: Signal, bits = 1, role = 'a control signal'): string {
    return (signal.inverted ? '~' : '') + this.#connect(signal, 'output', bits, role);
  }

  tie(signal: Signal, value: bigint): string {
    const bits = this.#widthOf(signal) ?? 1;
    const fits = [BigInt.asUintN(bits, value), BigInt.asIntN(bits, value)].includes(value);
    if (!fits && this.#portOf(signal)) {
      const text = `${signal.text} has ${bitCount(bits)}, and cannot be tied to ${value}`;
      this.#problems.push({ port: signal.port, text });
    }
    return this.drive(signal, hexLiteral(bits, value), bits, 'a tie');
  }

  /** Call this once every connection is made. */
  problems(): { port?: string; text: string }[] {
    const free = this.ports.filter((port) => this.#freeBits(port) !== 0n);
    const unknown = this.#unknown.map(({ signal, role, direction }) => {
      const names = (ports: readonly FoundPort[]): string[] =>
        ports.filter((port) => port.direction === direction).map(({ name }) => name);
      const nearest =
        nearestName(signal.port, names(free)) ?? nearestName(signal.port, names(this.ports));
      const advice = nearest
        ? `did you mean "${nearest}"?`
        : `its ${direction}s are ${names(this.ports).join(', ')}`;
      return { nearest, text: `there is no port "${signal.port}" for ${role}; ${advice}` };
    });
    const undriven = free
      .filter(({ name }) => !unknown.some(({ nearest }) => nearest === name))
      .filter(({ direction }) => direction === 'input')
      .map((port) => {
        const bit = this.#freeBits(port).toString(2).length - 1;
        const what = this.#used.has(port.name) ? `bit ${bit} of the input` : 'the input';
        const text = `nothing drives ${what} ${port.name}; put it in inputs or the handshake, or tie it`;
        return { port: port.name, text };
      });
    return [...unknown, ...this.#problems, ...undriven];
  }

  /** The wires of the core's ports. */
  declarations(): string[] {
    return this.ports.flatMap((port) => {
      const wire = this.#wireOf(port);
      const flat = `${port.direction === 'inout' ? `wire ${range(port.bits)}` : logicType(port.bits)} ${wire};`;
      if (!port.unpacked?.length) return flat;
      const elements = elementsOf(port.unpacked);
      const bits = port.bits / elements.length;
      const shape = port.unpacked.map(([left, right]) => `[${left}:${right}]`).join('');
      const copies = elements.map((index, place) => {
        const part = `${wire}[${port.bits - bits * (place + 1)}+:${bits}]`;
        const sides = [`${wire}_array${index}`, port.bits > 1 ? part : wire];
        return `assign ${(port.direction === 'input' ? sides : sides.reverse()).join(' = ')};`;
      });
      return [
        flat,
        `logic ${port.signed ? 'signed ' : ''}${range(bits)} ${wire}_array${shape};`,
        ...copies,
      ];
    });
  }

  /** The port list of the core's instance. */
  connections(): string[] {
    return this.ports.map(
      (port) =>
        `.${verilogName(port.name)}(${this.#wireOf(port)}${port.unpacked?.length ? '_array' : ''})`,
    );
  }

  /** The outputs of which only some bits are read. */
  partlyRead(): string[] {
    return this.ports
      .filter((port) => this.#used.has(port.name) && this.#freeBits(port) !== 0n)
      .map((port) => this.#wireOf(port));
  }

  #wireOf(port: FoundPort): string {
    if (this.#used.has(port.name)) return `core_${port.name}`;
    return `unused_core_${/^\w+$/.test(port.name) ? port.name : this.ports.indexOf(port)}`;
  }

  #freeBits({ name, bits }: FoundPort): bigint {
    return maskOf(bits - 1, 0) & ~(this.#used.get(name) ?? 0n);
  }

  #portOf({ port }: Signal): FoundPort | undefined {
    return this.ports.find(({ name }) => name === port);
  }

  #widthOf(signal: Signal): number | undefined {
    return signal.slice ? signal.slice.high - signal.slice.low + 1 : this.#portOf(signal)?.bits;
  }

  #connect(signal: Signal, direction: string, bits: number, role: string): string {
    const port = this.#portOf(signal);
    if (!port) {
      this.#unknown.push({ signal, role, direction });
      return signal.port;
    }
    const { high, low } = signal.slice ?? { high: port.bits - 1, low: 0 };
    const used = this.#used.get(port.name) ?? 0n;
    const complain = (text: string): number => this.#problems.push({ port: port.name, text });
    if (port.direction !== direction)
      complain(`${port.name} is an ${port.direction}, and is described as an ${direction}`);
    else if (high >= port.bits)
      complain(`${port.name} has ${bitCount(port.bits)}, so no bit ${high}`);
    else if (high - low + 1 !== bits)
      complain(`${signal.text} has ${bitCount(high - low + 1)}, and ${role} has ${bits}`);
    else if (direction === 'input' && (used & maskOf(high, low)) !== 0n)
      complain(`${signal.text} is driven twice`);
    this.#used.set(port.name, used | maskOf(high, low));
    const isWhole = high - low + 1 === port.bits;
    return this.#wireOf(port) + (isWhole ? '' : high === low ? `[${low}]` : `[${high}:${low}]`);
  }
}

/** The indices of an unpacked array's elements, from its left. */
function elementsOf(dimensions: readonly (readonly [number, number])[]): string[] {
  return dimensions.reduce(
    (outer, [left, right]) =>
      outer.flatMap((start) =>
        Array.from(
          { length: Math.abs(right - left) + 1 },
          (_, step) => `${start}[${left + step * Math.sign(right - left)}]`,
        ),
      ),
    [''],
  );
}
