import { fromBits } from '../../../firmware-rtl/units/user/core/value-bits.js';
import type {
  Value,
  Values,
  ValueType,
  ValueTypes,
} from '../../../firmware-rtl/units/user/core/value-types.js';
import { bitLength } from '../../../protocol/bits.js';
import { RandomWords } from '../../../protocol/random-words.js';
import { floatPorts } from './floats.js';
import { integerPorts } from './integers.js';
import { packetPorts } from './packets.js';
import type { CornerPort, Port, PortGroup, Row } from './port-group.js';

/** After this many, corners take turns with other cases, since a slow core gets few in all. */
const LEADING_CORNERS = 64;
const MAX_CROSSED_CORNERS = 4096;
/** One drawn case in this many has a corner on every port, which reaches triples and opcodes. */
const CORNER_ODDS = 16;
/** An input space of up to this many cases is gone through whole. */
const MAX_SWEPT_CASES = 2 ** 16;
/** A sweep that a slow core would not finish waits for this many aimed cases. */
const SHORT_RUN_CASES = 512;

/** An endless source of cases for a core's inputs, with the corner cases first. A seed repeats it. */
export function inputGenerator(types: ValueTypes, seed: string): () => Values {
  const random = new RandomWords(`${seed} values`);
  const names = Object.keys(types);
  const nextRow = rowSource(Object.values(types), random);
  const blank: Record<string, Value> = Object.fromEntries(names.map((name) => [name, 0n]));
  return () => {
    const row = nextRow();
    const values = { ...blank };
    for (let index = 0; index < names.length; index++) {
      values[names[index] as string] = row[index] as Value;
    }
    return values;
  };
}

/** Gives one array again and again, with a value for each port. */
function rowSource(types: readonly ValueType[], random: RandomWords): () => Row {
  const ports = types.map((type, index) => ({ type, index }));
  const ofKind = <K extends ValueType['kind']>(kind: K) =>
    ports.filter((port): port is Port<ValueType & { kind: K }> => port.type.kind === kind);
  const groups: PortGroup[] = [
    integerPorts(ofKind('integer'), random),
    floatPorts(ofKind('float'), random),
    packetPorts(ofKind('bytes'), random),
  ].filter((group) => group !== undefined);
  const cornerPorts = groups.flatMap((group) => group.cornerPorts);
  const row: Row = types.map(() => 0n);

  const crossings = crossedCorners(cornerPorts, row);
  const sweep = sweepOf(types, row, random);
  let [count, crossed] = [0, 0];
  return () => {
    count++;
    if (sweep?.(count)) return row;
    for (const group of groups) group.draw(row);
    if (crossed < MAX_CROSSED_CORNERS && (count <= LEADING_CORNERS || count % 2 === 0)) {
      crossed = crossings.next().done ? Infinity : crossed + 1;
    } else if (random.oneIn(CORNER_ODDS)) {
      for (const { index, corners } of cornerPorts) {
        row[index] = corners[random.lowBelow(corners.length)] as Value;
      }
    }
    return row;
  };
}

/** Each step writes corners into the row, until every two ports have had every pair, the best first. */
function* crossedCorners(ports: readonly CornerPort[], row: Row): Generator<void> {
  const write = (rankOf: (place: number) => number): void => {
    for (const [place, { index, corners }] of ports.entries()) {
      row[index] = corners[rankOf(place) % corners.length] as Value;
    }
  };
  const ranks = Math.max(0, ...ports.map(({ corners }) => corners.length));
  // Any two ports differ in some bit of their places, so splitting by each bit parts every pair.
  const splits = bitLength(BigInt(Math.max(0, ports.length - 1)));
  for (let worse = 0; worse < ranks; worse++) {
    write(() => worse);
    yield;
    for (let better = 0; better < worse; better++) {
      for (let split = 0; split < 2 * splits; split++) {
        write((place) => (((place >> (split >> 1)) ^ split) & 1 ? worse : better));
        yield;
      }
    }
  }
}

/** For a small input space: writes the row, and says so, while case `count` is part of the sweep. */
function sweepOf(
  types: readonly ValueType[],
  row: Row,
  random: RandomWords,
): ((count: number) => boolean) | undefined {
  const sizes = types.map((type) => {
    if (type.kind === 'integer') return Number(type.most - type.least + 1n);
    return type.kind === 'float' ? 2 ** type.bits : Infinity;
  });
  const total = sizes.reduce((product, size) => product * size, 1);
  if (total > MAX_SWEPT_CASES) return undefined;
  // Shuffled, so that a short run samples the whole space, and neighbours in a pipeline differ.
  const order = new Uint16Array(total);
  for (let next = 0; next < total; next++) {
    const place = random.below(next + 1);
    order[next] = order[place] as number;
    order[place] = next;
  }
  const lead = total <= SHORT_RUN_CASES ? Math.min(total, LEADING_CORNERS) : SHORT_RUN_CASES;
  return (count) => {
    if (count <= lead || count > lead + total) return false;
    let rest = order[count - lead - 1] as number;
    for (const [index, type] of types.entries()) {
      const size = sizes[index] as number;
      const digit = BigInt(rest % size);
      if (type.kind === 'integer') row[index] = type.least + digit;
      if (type.kind === 'float') row[index] = fromBits(type, digit);
      rest = Math.floor(rest / size);
    }
    return true;
  };
}
