import { NO_DIGITS } from '../../firmware-rtl/units/vlp/engine/codec/plan.js';
import type { Digits } from '../../protocol/digits.js';
import { LonghandError } from '../../protocol/errors.js';
import { LoopbackOperation } from '../../protocol/messages.js';
import type { Connection } from '../connection/connection.js';
import { mulOp } from './integers.js';

/**
 * Sends bytes through the device and says whether they came back unchanged: through its loopback
 * unit if it has one, and otherwise as a number multiplied by one.
 */
export async function echo(connection: Connection, bytes: Uint8Array): Promise<boolean> {
  const has = (wanted: string): boolean =>
    connection.info.units.some(({ family }) => family === wanted);
  if (!has('loopback')) {
    if (!has('vlp')) {
      const message = `the device answers, but its preset "${connection.info.preset}" has no loopback or VLP unit to send bytes through; "longhand test" tries the link with the units that it has`;
      throw new LonghandError('UNSUPPORTED', message);
    }
    const value = BigInt(`0x${Buffer.from(bytes).toString('hex')}`);
    return (await mulOp(value, 1n).onDevice(connection)).value === value;
  }
  const job = {
    operation: LoopbackOperation.LOOPBACK_ECHO,
    precision: 0,
    maxCycles: 2 * bytes.length,
    x: new Float64Array(bytes),
    y: NO_DIGITS,
  };
  const returned = Buffer.alloc(bytes.length);
  let size = 0;
  const reader = {
    push: (digits: Digits): void => {
      returned.set(digits, size);
      size += digits.length;
    },
    finish: () => size === bytes.length && returned.equals(bytes),
  };
  return (await connection.execute(connection.unit('loopback'), job, reader)).value;
}
