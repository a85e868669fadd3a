import { once } from 'node:events';
import { join } from 'node:path';
import { Worker } from 'node:worker_threads';
import { beforeAll, expect, it, vi } from 'vitest';
import { open } from '../../../host/index.js';
import { LIBRARY, scratchFolder, startBoard } from '../support/command.js';

const folder = scratchFolder();
let pty;

beforeAll(async () => {
  pty = await startBoard(['--pty', join(folder, 'tty'), '--preset', 'small']);
  return () => pty.stop();
});

/** Runs the body of an async function in a worker thread. */
function startWorker(body) {
  const program = `const { parentPort } = require('node:worker_threads');
    import('${LIBRARY}')
      .then(async ({ open }) => { ${body} })
      .catch(({ name, code }) => ({ name, code }))
      .then((result) => parentPort.postMessage(result));`;
  return new Worker(program, { eval: true });
}

/** The body's result, once the thread has ended by itself. */
async function inWorker(body) {
  const worker = startWorker(body);
  const [[result]] = await Promise.all([once(worker, 'message'), once(worker, 'exit')]);
  return result;
}

const reopenPty = () =>
  vi.waitFor(async () => (await open(pty.address)).close(), { timeout: 20_000 });

it('serves serial, tcp and sim addresses in a worker thread', async () => {
  const listener = await startBoard(['--listen', '0', '--preset', 'small']);
  const addresses = [pty.address, pty.address, listener.address, 'sim?preset=small'];
  const roots = await inWorker(`const roots = [];
    for (const address of ${JSON.stringify(addresses)}) {
      const fpga = await open(address);
      roots.push(await fpga.isqrt(7n ** 2000n));
      await fpga.close();
    }
    return roots;`).finally(listener.stop);
  expect(roots).toEqual(addresses.map(() => 7n ** 1000n));
});

it("gives a port's own error, and lets a thread end that forgets to close", async () => {
  const second = await inWorker(`await open('${pty.address}'); await open('${pty.address}');`);
  expect(second).toEqual({ name: 'LonghandError', code: 'DEVICE_BUSY' });
  await reopenPty();
});

it('frees the port when the thread is terminated in mid-call', async () => {
  const worker = startWorker(`const fpga = await open('${pty.address}');
    parentPort.postMessage('open');
    for (;;) await fpga.mul(3n ** 999n, 5n ** 999n);`);
  expect(await once(worker, 'message')).toEqual(['open']);
  await worker.terminate();
  await reopenPty();
});

it('fails the calls when the port goes away', async () => {
  const worker = startWorker(`const fpga = await open('${pty.address}');
    parentPort.postMessage('open');
    for (;;) await fpga.mul(3n ** 999n, 5n ** 999n);`);
  await once(worker, 'message');
  const [[failure]] = await Promise.all([once(worker, 'message'), pty.stop()]);
  expect(failure).toEqual({ name: 'LonghandError', code: 'LINK_LOST' });
});
