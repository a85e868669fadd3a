// Integer operands: bit patterns that break carry chains, shifters and dividers, alone and in related pairs.

import type { IntegerType } from '../../../firmware-rtl/units/user/core/value-types.js';
import { bitLength } from '../../../protocol/bits.js';
import type { RandomWords } from '../../../protocol/random-words.js';
import { weighted, type Port, type PortGroup } from './port-group.js';
import { roundingTail } from './rounding-tail.js';

/** A port with no more values than this is taken for an opcode, a mode or a shift, and is uniform. */
const MAX_UNIFORM_VALUES = 64n;
/** The precisions of binary16, bfloat16, binary32 and binary64, to which a converter may round. */
const FLOAT_PRECISIONS = [11, 8, 24, 24, 53, 53];
const NUDGES = [0n, 0n, 1n, -1n, 1n, -1n, 2n, -2n];
const POWERS = Array.from({ length: 257 }, (_, exponent) => 1n << BigInt(exponent));

const power = (exponent: number): bigint => POWERS[exponent] ?? 1n << BigInt(exponent);

class IntegerPort {
  readonly index: number;
  readonly least: bigint;
  readonly most: bigint;
  /** How many values the port has. */
  readonly size: bigint;
  /** The bits of its greatest magnitude, not counting a sign. */
  readonly width: number;
  readonly corners: readonly bigint[];
  readonly #sizeBits: number;
  readonly #isSigned: boolean;

  constructor(
    { type, index }: Port<IntegerType>,
    readonly random: RandomWords,
  ) {
    this.index = index;
    this.least = type.least;
    this.most = type.most;
    this.size = type.most - type.least + 1n;
    this.width = Math.max(
      1,
      ...[type.least, type.most].map((end) => bitLength(end < 0n ? ~end : end)),
    );
    this.corners = cornersOf(type, this.width);
    this.#sizeBits = bitLength(this.size - 1n);
    this.#isSigned = type.least < 0n;
  }

  uniform(): bigint {
    for (;;) {
      const offset = this.random.bigBits(this.#sizeBits);
      if (offset < this.size) return this.least + offset;
    }
  }

  /** The value, wrapped round into the port's range. */
  wrap(value: bigint): bigint {
    if (value >= this.least && value <= this.most) return value;
    const offset = (value - this.least) % this.size;
    return offset + (offset < 0n ? this.most + 1n : this.least);
  }

  /** A magnitude as a value of the port. An unsigned port may hold two's complement, so some are negated. */
  withSign(size: bigint): bigint {
    return this.wrap(this.random.oneIn(this.#isSigned ? 2 : 8) ? -size : size);
  }

  anyBit(): bigint {
    return power(this.random.below(this.width));
  }

  nudge(): bigint {
    return this.random.pick(NUDGES);
  }

  /** A positive integer of any length up to `bits`. */
  anyScale(bits = this.width): bigint {
    const top = this.random.below(bits);
    return power(top) | this.random.bigBits(top);
  }
}

function cornersOf({ least, most }: IntegerType, width: number): bigint[] {
  const [top, half] = [power(width - 1), power(width >> 1)];
  const alternating = power(width + (width % 2)) / 3n;
  const wordEdges = [8, 16, 32, 64].flatMap((bits) => [
    power(bits) - 1n,
    power(bits),
    power(bits - 1),
  ]);
  const corners = [
    ...[0n, most, 1n, least, -1n, top, top - 1n, 2n, most - 1n, least + 1n, -2n, top + 1n, 3n],
    ...[
      half,
      half - 1n,
      half + 1n,
      -half,
      alternating,
      least < 0n ? ~alternating : most - alternating,
    ],
    ...[width - 1, width, width + 1].map(BigInt),
    ...[-top, most + 1n - half, ...wordEdges],
  ];
  return [...new Set(corners.filter((value) => value >= least && value <= most))];
}

function runsOfOnes(port: IntegerPort): bigint {
  let value = 0n;
  for (let edges = port.random.between(1, 5); edges > 0; edges--) {
    value ^= power(port.random.between(1, port.width)) - 1n;
  }
  return value;
}

/** Limbs at their extremes, which multiword carries and a divider's quotient estimates need. */
function extremeLimbs({ random, width }: IntegerPort): bigint {
  const limbBits = width <= 16 ? 4 : width <= 32 ? 8 : width <= 64 ? 16 : 32 << random.below(2);
  const top = power(limbBits - 1);
  const limbs = [0n, 1n, top, top - 1n, power(limbBits) - 1n, random.bigBits(limbBits)];
  // By halves, since appending one limb at a time takes time that grows with the square of the width.
  const join = (count: number): bigint =>
    count === 1
      ? random.pick(limbs)
      : (join(count - (count >> 1)) << BigInt((count >> 1) * limbBits)) | join(count >> 1);
  return BigInt.asUintN(width, join(Math.ceil(width / limbBits)));
}

/** A tie or near-tie for a converter to floating point, or for a rounding shift. */
function nearTie({ random, width }: IntegerPort): bigint {
  const precision = random.pick(FLOAT_PRECISIONS);
  const kept = precision < width ? precision : random.between(1, width - 1);
  const dropped = random.between(1, width - kept);
  const head = random.oneIn(4) ? power(kept) - 1n : power(kept - 1) | random.bigBits(kept - 1);
  return head * power(dropped) + roundingTail(random, dropped);
}

const SHAPES = weighted<(port: IntegerPort) => bigint>(
  [8, (port) => port.uniform()],
  [6, (port) => port.withSign(port.anyScale())],
  [2, (port) => port.withSign(runsOfOnes(port))],
  [2, (port) => port.withSign(port.anyBit() + port.nudge())],
  [1, (port) => port.withSign(port.anyBit() | port.anyBit())],
  [1, (port) => port.wrap(~(port.anyBit() | port.anyBit()))],
  [1, (port) => port.wrap(port.least + port.anyScale(Math.min(port.width, 8)))],
  [1, (port) => port.wrap(port.most - port.anyScale(Math.min(port.width, 8)))],
  [2, (port) => port.random.pick(port.corners)],
  [1, (port) => port.withSign(extremeLimbs(port))],
  [2, (port) => port.withSign(nearTie(port))],
  // A shift amount.
  [1, (port) => port.withSign(BigInt(port.random.below(port.width + 3)))],
  [
    1,
    (port) => {
      const root = port.anyScale((port.width + 1) >> 1);
      return port.wrap(root * root + port.nudge());
    },
  ],
);

/** From one port's value to a related one for another port, which then wraps it into its range. */
const RELATIONS = weighted<(value: bigint, port: IntegerPort, source: IntegerPort) => bigint>(
  [2, (value) => value],
  [2, (value, port) => value + port.nudge()],
  [2, (value, port) => value ^ port.anyBit()],
  // Sums whose carry runs the whole way, or up to one bit, or just overflows.
  [2, (value, port) => port.nudge() - value],
  [1, (value) => ~value],
  [2, (value, port) => port.anyBit() - value + port.nudge()],
  [1, (value, port) => port.most - value + port.nudge()],
  [1, (value, port) => port.least + value + port.nudge()],
  // Dividends with a remainder of 0, 1 or the divisor less 1.
  [
    4,
    (value, port) => {
      if (value === 0n) return value;
      const near = port.random.oneIn(2) ? port.uniform() : port.withSign(port.anyScale());
      return near - (near % value) + port.nudge();
    },
  ],
  // Products at the edge of overflow.
  [2, (value, port) => (value === 0n ? value : port.most / value + port.random.bigBits(1))],
  [1, (value, port) => (value >> BigInt(port.random.below(port.width))) + port.nudge()],
  // An amount by which to shift the other port.
  [1, (_, { random }, source) => BigInt(random.below(source.width + 3))],
);

export function integerPorts(
  declared: readonly Port<IntegerType>[],
  random: RandomWords,
): PortGroup | undefined {
  if (declared.length === 0) return undefined;
  const ports = declared.map((port) => new IntegerPort(port, random));
  const selectors = ports.filter(({ size }) => size <= MAX_UNIFORM_VALUES);
  const operands = ports.filter(({ size }) => size > MAX_UNIFORM_VALUES);
  return {
    cornerPorts: operands,
    draw(row) {
      for (const port of selectors) row[port.index] = port.uniform();
      const first = random.below(operands.length);
      for (let done = 0; done < operands.length; done++) {
        const port = operands[(first + done) % operands.length] as IntegerPort;
        if (done === 0 || random.below(5) >= 2) {
          row[port.index] = random.pick(SHAPES)(port);
          continue;
        }
        const source = operands[(first + random.below(done)) % operands.length] as IntegerPort;
        row[port.index] = port.wrap(
          random.pick(RELATIONS)(row[source.index] as bigint, port, source),
        );
      }
    },
  };
}
