// Float operands. The core's operation is not known, so each case aims at one that it might be.

import { roundToFormat } from '../../../firmware-rtl/units/user/core/value-bits.js';
import type { FloatType } from '../../../firmware-rtl/units/user/core/value-types.js';
import type { RandomWords } from '../../../protocol/random-words.js';
import { floatCorners, FloatFormat } from './float-format.js';
import * as operands from './float-operands.js';
import { weighted, type CornerPort, type Port, type PortGroup } from './port-group.js';

interface FloatPort extends CornerPort {
  readonly bits: FloatType['bits'];
  readonly corners: readonly number[];
  readonly format: FloatFormat;
}

type Aim = (format: FloatFormat) => number[];

const anyValue: Aim = (format) => [format.magnitude()];

const UNARY = weighted<Aim>(
  [3, anyValue],
  [2, operands.rootNearTie],
  [1, operands.nearSquare],
  [2, operands.nearInteger],
  [2, operands.narrowingNearTie],
);

const BINARY = weighted<Aim>(
  [6, (format) => [format.magnitude(), format.magnitude()]],
  [7, operands.sumNearTie],
  [3, operands.cancellation],
  [2, operands.sumToEdge],
  [9, operands.productNearTie],
  [4, operands.quotientNearTie],
  [2, operands.exactQuotient],
  [4, operands.scalingToEdge],
);

/** The aims for one, two, and three or more ports. A unit with an opcode may use only the first. */
const AIMS = [
  UNARY,
  [...UNARY, ...BINARY],
  [...UNARY, ...BINARY, ...weighted<Aim>([32, operands.fusedNearTie])],
];

/** One operand in this many is a corner, whatever the case aims at. */
const CORNER_ODDS = 32;

export function floatPorts(
  declared: readonly Port<FloatType>[],
  random: RandomWords,
): PortGroup | undefined {
  if (declared.length === 0) return undefined;
  const ports = declared.map(({ type: { bits }, index }): FloatPort => {
    const format = FloatFormat.of(bits, random);
    return { index, bits, format, corners: floatCorners(bits, format) };
  });
  const shuffled = [...ports];
  return {
    cornerPorts: ports,
    draw(row) {
      // Operands are most often declared in their usual order: dividend first, addend last.
      const order = random.oneIn(2) ? ports : shuffle(shuffled, random);
      for (let done = 0; done < order.length;) {
        const aims = AIMS[Math.min(order.length - done, AIMS.length) - 1] as Aim[];
        const isFiller = done > 0 && done === order.length - 1 && random.oneIn(2);
        for (const value of (isFiller ? anyValue : random.pick(aims))(
          (order[done] as FloatPort).format,
        )) {
          const { index, bits, corners } = order[done++] as FloatPort;
          row[index] = random.oneIn(CORNER_ODDS)
            ? (corners[random.lowBelow(corners.length)] as number)
            : roundToFormat(bits, random.below(8) < 3 ? -value : value);
        }
      }
    },
  };
}

function shuffle<T>(items: T[], random: RandomWords): T[] {
  for (let last = items.length - 1; last > 0; last--) {
    const other = random.below(last + 1);
    const item = items[other] as T;
    items[other] = items[last] as T;
    items[last] = item;
  }
  return items;
}
