import { join } from 'node:path';
import { beforeAll, describe, expect, it } from 'vitest';
import { Driver } from '../../../host/api/driver.js';
import { Rig } from '../../harness/rig.js';
import { LINK_CONTRACT } from '../support/link-contract.mjs';
import { scratchFolder, startBoard } from '../support/command.js';
import { faultsOf, quiet } from '../support/devices.js';

const EMULATED = [
  { name: 'sim' },
  { name: 'sim:uart' },
  { name: 'sim:usb' },
  { name: 'serial', board: ['--pty', join(scratchFolder(), 'tty')] },
  { name: 'tcp', board: ['--listen', '0'] },
];
const { LONGHAND_DEVICE } = process.env;

describe.each(LONGHAND_DEVICE ? [{ name: LONGHAND_DEVICE }] : EMULATED)(
  'the $name link',
  ({ name, board }) => {
    let address = name;

    beforeAll(async () => {
      if (!board) return;
      const running = await startBoard(board);
      address = running.address;
      return () => running.stop();
    });

    it.each(Object.entries(LINK_CONTRACT))('%s', async (_, clause) => {
      const open = () => Driver.open(address, { log: quiet });
      const driver = await open();
      await expect(clause(driver, open).finally(() => driver.close())).resolves.toBeUndefined();
    });

    it('carries the generated cases of the RCNS unit', async () => {
      const rig = await Rig.open({ device: address, log: quiet });
      expect(await faultsOf(rig, 10, ['rcns_complex']).finally(() => rig.close())).toEqual([]);
    });
  },
);
