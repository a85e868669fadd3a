import { spawn } from 'node:child_process';
import { createInterface } from 'node:readline';
import { SerialPort } from 'serialport';
import { expect, it, onTestFinished, vi } from 'vitest';
import { PortPipes } from '../../../host/link/port-pipes.js';

const BYTES = 1 << 20;
// Node cannot make a pseudo-terminal, and the emulator's never stops reading.
const FAR_END = `import os, sys
master, slave = os.openpty()
print(os.ttyname(slave), flush=True)
sys.stdin.readline()
os.write(master, b'reply')
sys.stdin.readline()
count = 0
while count < ${BYTES}: count += len(os.read(master, 65536))
print(count, flush=True)
sys.stdin.readline()`;

it('reads while a write waits, and writes while a read waits', async () => {
  const farEnd = spawn('python3', ['-c', FAR_END], { stdio: ['pipe', 'pipe', 'inherit'] });
  const said = [];
  createInterface(farEnd.stdout).on('line', (line) => said.push(line));
  onTestFinished(() => void farEnd.kill());
  const until = (condition) => vi.waitUntil(condition, { timeout: 20_000, interval: 5 });
  await until(() => said[0]);

  const port = await SerialPort.binding.open({ path: said[0], baudRate: 115_200 });
  const waitsFor = (event) => until(() => port.poller.listenerCount(event) > 0);
  let received = '';
  const pipes = new PortPipes(port, { data: (bytes) => (received += bytes), failed: vi.fn() });
  onTestFinished(() => pipes.close());
  await pipes.start();

  await waitsFor('readable');
  pipes.write(new Uint8Array(BYTES));
  await waitsFor('writable');
  farEnd.stdin.write('reply\n');
  await until(() => received);
  expect(received).toBe('reply');

  await waitsFor('readable');
  farEnd.stdin.write('read\n');
  expect(await until(() => said[1])).toBe(String(BYTES));
});
