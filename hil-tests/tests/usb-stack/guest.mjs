// Runs inside the virtual machine, where the board is an FTDI chip on a real Linux USB stack.
// It prints a line for each finding, and asks the host to pull the plug.
import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, realpathSync } from 'node:fs';
import { setTimeout } from 'node:timers/promises';
import { Worker } from 'node:worker_threads';
import { LINK_CONTRACT } from '../support/link-contract.mjs';
import { Driver } from '../../../dist/host/api/driver.js';

const TTY = '/dev/ttyUSB0';
const ADDRESSES = { serial: `serial:${TTY}`, usb: 'usb:LONGHAND1' };
const RELEASE_MS = 5000;
// The whole machine is emulated, and slow.
const open = (address) => Driver.open(address, { timeoutMs: 20_000 });

async function check(name, body) {
  const error = await body().then(
    () => null,
    (failure) => String(failure.stack),
  );
  console.log(`FINDING ${JSON.stringify({ name, error })}`);
}

async function withDevice(address, body) {
  const driver = await open(address);
  await body(driver).finally(() => driver.close());
}

async function untilPlugged() {
  for (let tries = 0; !existsSync(TTY); tries++) {
    assert.ok(tries < 600, `${TTY} did not appear`);
    await setTimeout(100);
  }
}

for (const [link, address] of Object.entries(ADDRESSES)) {
  await untilPlugged();
  for (const [name, clause] of Object.entries(LINK_CONTRACT)) {
    await check(`${link} ${name}`, () =>
      withDevice(address, (driver) => clause(driver, () => open(address))),
    );
  }

  await check(`${link} refuses a second client`, () =>
    withDevice(address, async (driver) => {
      for (const second of [address, 'usb'])
        await assert.rejects(open(second), { code: 'DEVICE_BUSY' });
      assert.equal(await driver.mul(6n, 7n), 42n);
    }),
  );

  await check(`${link} names a missing permission`, async () => {
    const program = `import('/longhand/dist/host/index.js').then(({ open }) => open('${address}')).catch(({ code }) => console.log(code))`;
    assert.equal(
      execFileSync(process.execPath, ['-e', program], {
        uid: 1000,
        gid: 1000,
        encoding: 'utf8',
      }).trim(),
      'PERMISSION_DENIED',
    );
  });

  await check(`${link} works in a worker thread, which is terminated with it open`, async () => {
    const program = `import('/longhand/dist/host/index.js').then(async ({ open }) => {
      const fpga = await open('${address}', { timeoutMs: 20_000 });
      setInterval(() => {}, 1000);
      require('node:worker_threads').parentPort.postMessage(await fpga.mul(6n, 7n));
    })`;
    const worker = new Worker(program, { eval: true });
    assert.deepEqual(await once(worker, 'message'), [42n]);
    await worker.terminate();
    await setTimeout(RELEASE_MS);
    await untilPlugged();
    await withDevice(address, async (driver) => assert.equal(await driver.isqrt(49n), 7n));
  });

  if (link === 'usb') {
    await check('usb finds the chip by its socket, and doctor checks the permission', async () => {
      const location = /(\d+-[\d.]+):1\.0/.exec(realpathSync('/sys/class/tty/ttyUSB0'))[1];
      await withDevice(`usb?location=${location}`, async () => {});
      const { CHECKS } = await import('../../../dist/host/cli/doctor-checks.js');
      assert.deepEqual(await CHECKS.usb(), {
        ok: true,
        detail: 'loads; found FT232BM usb:LONGHAND1',
      });
      const program = `import('/longhand/dist/host/cli/doctor-checks.js').then(async ({ CHECKS }) => console.log((await CHECKS.usb()).fix))`;
      const options = { uid: 1000, gid: 1000, encoding: 'utf8' };
      assert.match(execFileSync(process.execPath, ['-e', program], options), /udev-rule/);
    });

    await check('usb takes the chip from the kernel and gives it back', async () => {
      await withDevice('usb', async () => assert.equal(existsSync(TTY), false));
      await untilPlugged();
      await withDevice(ADDRESSES.serial, async (driver) =>
        assert.equal(await driver.isqrt(49n), 7n),
      );
    });
  }

  await check(`${link} fails its calls when unplugged`, () =>
    withDevice(address, async (driver) => {
      const long = 3n ** 150_000n;
      const calls = Promise.all(Array.from({ length: 8 }, () => driver.mul(long, long)));
      console.log('UNPLUG');
      await assert.rejects(calls, { code: 'LINK_LOST' });
    }),
  );
  console.log('PLUG');
}
