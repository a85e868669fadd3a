import { checkConfig, checkInteger, checkKnownKeys } from '../../../config-rules.js';
import type { CoreRegisters } from './description.js';
import type { Ports } from './plan.js';
import { asValue } from './value-bits.js';
import { typeName, type ValueType } from './value-types.js';

const MAX_REGISTERS = 2 ** 20;

export function checkRegisters(registers: readonly CoreRegisters[] = [], ports: Ports): void {
  const isList: boolean = Array.isArray(registers);
  checkConfig(isList, 'registers', 'a list', typeof registers);
  const checkFits = (role: string, key: string, value: unknown): void => {
    const type = ports.inputs[key] as ValueType;
    checkConfig(asValue(type, value) !== undefined, role, `a ${typeName(type)}`, value);
  };
  for (const each of registers) {
    checkKnownKeys('a register', each, ['address', 'mask', 'count', 'step']);
    const { address, mask = 1, count = 1, step = 1 } = each;
    checkFits("a register's address", 'address', address);
    checkFits("a register's mask", 'data', mask);
    checkConfig(BigInt(mask) !== 0n, "a register's mask", 'more than 0', mask);
    checkInteger("a register's count", count, 1, MAX_REGISTERS);
    checkInteger("a register's step", step, 1, Number.MAX_SAFE_INTEGER);
    checkFits("the last register's address", 'address', addressOf(each, count - 1, ports));
  }
}

export function addressOf({ address, step }: CoreRegisters, index: number, { bus }: Ports): bigint {
  return BigInt(address) + BigInt(index) * BigInt(step ?? Number(bus?.dataBits) / 8);
}

/** The mask of every register, by its address. */
export function registerMasks(
  registers: readonly CoreRegisters[],
  ports: Ports,
): Map<bigint, bigint> {
  const masks = new Map<bigint, bigint>();
  for (const each of registers) {
    const mask = BigInt(each.mask ?? BigInt.asUintN(Number(ports.bus?.dataBits), -1n));
    for (let index = 0; index < (each.count ?? 1); index++)
      masks.set(addressOf(each, index, ports), mask);
  }
  return masks;
}
