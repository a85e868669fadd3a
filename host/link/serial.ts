import { isMainThread } from 'node:worker_threads';
import { serialGroup } from '../../firmware-rtl/toolchain/system.js';
import { withDeadline } from '../../protocol/deadline.js';
import { LonghandError, messageOf } from '../../protocol/errors.js';
import { MACOS_STANDARD_BAUD } from './address.js';
import { UART_BITS_PER_BYTE, type Link, type LinkEvents } from './link.js';
import { PortPipes, type PortEvents } from './port-pipes.js';
import { openRelayedLink } from './relay.js';
import { earlierReleases, releasing } from './releases.js';

const PORT_DEADLINE_MS = 3000;

export async function openSerialLink(
  path: string,
  baud: number,
  events: LinkEvents,
): Promise<Link> {
  if (!isMainThread) return openRelayedLink({ kind: 'serial', path, baud }, events);
  const { SerialPort } = await import('serialport');
  const portEvents: PortEvents = {
    data: (bytes) => {
      events.data(bytes);
    },
    failed: (cause) => {
      const message = `lost the serial port ${path} (${messageOf(cause)}); was it unplugged?`;
      events.lost(new LonghandError('LINK_LOST', message, { cause }));
    },
  };

  await earlierReleases();
  const opening = SerialPort.binding
    .open({ path, baudRate: baud })
    .then((binding) => new PortPipes(binding, portEvents));
  const close = (): Promise<void> => {
    // This also closes a port that opens after its deadline.
    const closed = opening.then((pipes) => pipes.close());
    // A port that fails to close has already gone, which is all that was asked for.
    return releasing(
      withDeadline(closed, PORT_DEADLINE_MS, `${path} did not close`).catch(() => undefined),
    );
  };

  try {
    const pipes = await withDeadline(opening, PORT_DEADLINE_MS, `${path} did not open`);
    await withDeadline(pipes.start(), PORT_DEADLINE_MS, `${path} did not finish setting up`);
    return {
      name: path,
      bytesPerSecond: baud / UART_BITS_PER_BYTE,
      silenceAdvice: `check that the board is powered, holds a Longhand bitstream and runs at ${baud} baud`,
      write: (bytes) => {
        pipes.write(bytes);
      },
      close,
    };
  } catch (error) {
    await close();
    throw explainOpenFailure(path, baud, error);
  }
}

// serialport gives no error codes, only the C library's words.
function explainOpenFailure(path: string, baud: number, cause: unknown): LonghandError {
  const said = messageOf(cause);
  // Windows denies access to a port that is open elsewhere.
  if (/Cannot lock port|busy|Access denied/i.test(said)) {
    const message = `${path} is in use by another program, such as a terminal or another Longhand client`;
    return new LonghandError('DEVICE_BUSY', message, { cause });
  }
  if (/Permission denied/i.test(said)) {
    const advice =
      process.platform === 'linux'
        ? `run "sudo usermod -aG ${serialGroup()} $USER" and log in again`
        : 'check its owner and mode';
    const message = `no permission to open ${path}; ${advice}`;
    return new LonghandError('PERMISSION_DENIED', message, { cause });
  }
  if (said.includes('IOSSIOSPEED')) {
    const message = `cannot set ${path} to ${baud} baud; a pseudo-terminal on macOS needs ?baud=${MACOS_STANDARD_BAUD}`;
    return new LonghandError('NO_DEVICE', message, { cause });
  }
  const why = /No such file|File not found/i.test(said)
    ? 'there is no such port; is the board plugged in?'
    : /Inappropriate ioctl|Is a directory/i.test(said)
      ? 'it is not a serial port'
      : said;
  return new LonghandError('NO_DEVICE', `cannot open ${path}: ${why}`, { cause });
}
