// serialport's native code uses the main thread's event loop wherever it is called from, and a
// worker thread can be terminated with a USB chip still claimed. So in a worker thread, a child
// process holds the port or the chip, and gives it back however the thread ends.
import { fork } from 'node:child_process';
import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';
import { withDeadline } from '../../protocol/deadline.js';
import { LonghandError, type ErrorCode } from '../../protocol/errors.js';
import type { SerialAddress, UsbAddress } from './address.js';
import type { Link, LinkEvents } from './link.js';
import { earlierReleases, releasing } from './releases.js';

export type RelayedAddress = SerialAddress | UsbAddress;
type LinkDescription = Omit<Link, 'write' | 'close'>;

/** What the relay process sends. It is sent only bytes, and closes its link when disconnected. */
export type RelayMessage =
  | Uint8Array
  | { readonly opened: LinkDescription }
  | { readonly code: ErrorCode; readonly message: string };

/** The deadlines allow for Node's start-up, and for those of the link inside the process. */
const OPEN_DEADLINE_MS = 30_000;
const CLOSE_DEADLINE_MS = 20_000;

export async function openRelayedLink(address: RelayedAddress, events: LinkEvents): Promise<Link> {
  await earlierReleases();
  // The built file, as Node cannot run the TypeScript that vitest loads this module from.
  const root = dirname(createRequire(import.meta.url).resolve('longhand-fpga/package.json'));
  const child = fork(join(root, 'dist/host/link/relay-process.js'), [JSON.stringify(address)], {
    execArgv: [],
    serialization: 'advanced',
    stdio: ['ignore', 'ignore', 'inherit', 'ipc'],
  });
  const name = `the process that holds ${address.kind === 'serial' ? address.path : 'the USB chip'}`;

  let fail: (error: LonghandError) => void;
  const opening = new Promise<LinkDescription>((resolve, reject) => {
    fail = reject;
    child.on('message', (message: RelayMessage) => {
      if (message instanceof Uint8Array) events.data(message);
      else if ('code' in message) fail(new LonghandError(message.code, message.message));
      else {
        fail = (error) => {
          events.lost(error);
        };
        resolve(message.opened);
      }
    });
  });
  const ended = new Promise<string>((resolve) => {
    child.on('error', ({ message }) => {
      resolve(`could not start: ${message}`);
    });
    child.on('exit', (status, signal) => {
      resolve(signal ? `was killed by ${signal}` : `exited with status ${String(status)}`);
    });
  }).then((how) => {
    fail(new LonghandError('LINK_LOST', `${name} ${how}`));
  });
  child.unref();
  child.channel?.unref();

  const close = (): Promise<void> => {
    fail = () => undefined;
    if (child.connected) child.disconnect();
    return releasing(
      withDeadline(ended, CLOSE_DEADLINE_MS, `${name} did not end`).catch(() => {
        child.kill('SIGKILL');
      }),
    );
  };
  try {
    return {
      ...(await withDeadline(opening, OPEN_DEADLINE_MS, `${name} did not answer`)),
      write: (bytes) => {
        // A send fails only if the process has ended, which is reported above with its cause.
        child.send(bytes, () => undefined);
      },
      close,
    };
  } catch (error) {
    await close();
    throw error;
  }
}
