import { LonghandError } from '../../../protocol/errors.js';
import type { Bounds, DataType, InstanceDump } from '../../toolchain/verilator-tree.js';
import { declarationsOf } from '../../verilog-text.js';
import type { FoundParameter } from './parameters.js';
import type { SourceFile } from './sources.js';

export interface FoundPort {
  readonly name: string;
  readonly direction: 'input' | 'output' | 'inout';
  /** Of all its elements together. */
  readonly bits: number;
  readonly signed: boolean;
  /** The bounds of each unpacked dimension, as declared. */
  readonly unpacked?: readonly Bounds[];
}

type Shape = Pick<FoundPort, 'bits' | 'signed' | 'unpacked'>;

const INTEGRAL = /^(logic|bit|byte|shortint|int|longint|integer|time)$/;

export function portsOf(
  { variables, types }: InstanceDump,
  module: string,
  sources: readonly SourceFile[],
): FoundPort[] {
  return variables
    .filter(({ role }) => role !== '' && role !== 'parameter')
    .map(({ name, role, type }) => {
      const shape = shapeOf(type, types);
      if (!Number.isNaN(shape.bits) && (role === 'input' || role === 'output' || role === 'inout'))
        return { name, direction: role, ...shape };
      const message = `${placeOf(module, sources, name)}: the port ${name} is not a wire of bits, so hardware cannot be joined to it`;
      throw new LonghandError('INVALID_CONFIG', message);
    });
}

export function parametersOf({ variables, types }: InstanceDump): FoundParameter[] {
  return variables
    .filter(({ role }) => role === 'parameter')
    .map(({ name, value, type }) => ({ name, value, signed: shapeOf(type, types).signed }));
}

/** Its bits are NaN if the type is a real, a string or the like. */
function shapeOf(id: string | undefined, types: ReadonlyMap<string, DataType>): Shape {
  const type = types.get(id ?? '');
  if (!type) return { bits: NaN, signed: false };
  const { kind, name, signed, bounds = [0, 0], inner, members } = type;
  const count = Math.abs(bounds[0] - bounds[1]) + 1;
  const widths = members.map((member) => shapeOf(member, types).bits);
  switch (kind) {
    case 'basic':
      return { bits: INTEGRAL.test(name) ? count : NaN, signed };
    case 'struct':
      return { bits: widths.reduce((sum, bits) => sum + bits, 0), signed };
    case 'union':
      return { bits: Math.max(...widths), signed };
    case 'packarray':
      return { bits: count * shapeOf(inner, types).bits, signed: false };
    case 'unpackarray': {
      const element = shapeOf(inner, types);
      const unpacked = [bounds, ...(element.unpacked ?? [])];
      return { ...element, bits: count * element.bits, unpacked };
    }
    default:
      return shapeOf(/^(ref|enum|member|paramtype|const)$/.test(kind) ? inner : undefined, types);
  }
}

/** `file:line` of the module's declaration or, after it, of a name's first use. */
export function placeOf(module: string, sources: readonly SourceFile[], name = ''): string {
  for (const { origin, text, isData } of sources) {
    const found = isData ? undefined : declarationsOf(text).find((each) => each.name === module);
    if (!found) continue;
    const word = new RegExp(`(?<![\\w$])${name.replace(/\W/g, '\\$&')}(?![\\w$])`);
    const offset = found.offset + (name ? Math.max(0, found.code.search(word)) : 0);
    return `${origin}:${text.slice(0, offset).split('\n').length}`;
  }
  return sources.find(({ origin }) => origin)?.origin ?? module;
}
