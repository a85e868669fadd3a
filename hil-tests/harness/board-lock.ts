import { realpath } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { hashOf } from '../../firmware-rtl/hash.js';
import { waitForLock } from '../../firmware-rtl/toolchain/lock.js';
import type { Log } from '../../firmware-rtl/toolchain/run.js';
import type { Address, SimAddress } from '../../host/link/address.js';

/**
 * Makes test processes on this machine take turns at a board. The links themselves refuse a second
 * client; this only turns that refusal into a wait.
 */
export async function lockBoard(
  address: Exclude<Address, SimAddress>,
  log: Log,
): Promise<() => Promise<void>> {
  const name =
    address.kind === 'serial'
      ? await realpath(address.path).catch(() => address.path)
      : address.kind === 'tcp'
        ? `${address.host}:${address.port}`
        : `usb:${address.serial ?? address.location ?? ''}`;
  const path = join(tmpdir(), `longhand-board-${hashOf([name]).slice(0, 16)}`);
  return waitForLock(path, { what: `the board at ${name}`, code: 'DEVICE_BUSY', log });
}
