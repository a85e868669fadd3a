import { isatty } from 'node:tty';
import { promisify } from 'node:util';
import { withDeadline } from '../../protocol/deadline.js';
import { LonghandError, messageOf } from '../../protocol/errors.js';
import { UART_BITS_PER_BYTE, type Link, type LinkEvents } from './link.js';

const PORT_DEADLINE_MS = 3000;
const HANG_UP_CHECK_MS = 250;

export async function openSerialLink(
  path: string,
  baud: number,
  events: LinkEvents,
): Promise<Link> {
  const { SerialPort } = await import('serialport');
  const port = new SerialPort({ path, baudRate: baud, autoOpen: false });
  let closing = false;
  const lose = (cause: unknown): void => {
    const message = `lost the serial port ${path} (${messageOf(cause)}); was it unplugged?`;
    if (!closing) events.lost(new LonghandError('LINK_LOST', message, { cause }));
  };
  // serialport can miss a hang-up, and then retries its read for ever. A terminal that has hung up
  // no longer answers as one, which gives it away.
  const hangUpCheck = setInterval(() => {
    const descriptor =
      process.platform === 'win32'
        ? undefined
        : (port.port as { fd?: number | null } | undefined)?.fd;
    if (typeof descriptor === 'number' && !isatty(descriptor)) lose('it hung up');
  }, HANG_UP_CHECK_MS).unref();
  const close = async (): Promise<void> => {
    closing = true;
    clearInterval(hangUpCheck);
    if (!port.isOpen) return;
    // The kernel would otherwise wait to send what is queued to a device that may be gone.
    const closed = promisify(port.flush.bind(port))()
      .catch(() => undefined)
      .then(() => promisify(port.close.bind(port))());
    // A port that fails to close has already gone, which is all that was asked for.
    await withDeadline(closed, PORT_DEADLINE_MS, `${path} did not close`).catch(() => undefined);
  };

  port.on('error', lose);
  try {
    await withDeadline(promisify(port.open.bind(port))(), PORT_DEADLINE_MS, `${path} did not open`);
    // Opening discards stale bytes only at the standard rates.
    await withDeadline(
      promisify(port.flush.bind(port))(),
      PORT_DEADLINE_MS,
      `${path} did not flush`,
    );
  } catch (error) {
    await close();
    throw explainOpenFailure(path, error);
  }
  // Linux then sets an FTDI chip's latency timer to 1 ms instead of 16. Other ports refuse, harmlessly.
  port.set({ lowLatency: true } as Parameters<typeof port.set>[0], () => undefined);
  port.on('close', (cause: unknown) => {
    lose(cause ?? 'it closed');
  });
  port.on('data', (bytes: Buffer) => {
    events.data(bytes);
  });

  return {
    name: path,
    bytesPerSecond: baud / UART_BITS_PER_BYTE,
    silenceAdvice: `check that the board is powered, holds a Longhand bitstream and runs at ${baud} baud`,
    write: (bytes) => {
      // A write to a closed port waits for it to reopen, for ever.
      if (port.isOpen) port.write(bytes);
    },
    close,
  };
}

// serialport gives no error codes, only the C library's words.
function explainOpenFailure(path: string, cause: unknown): LonghandError {
  const said = messageOf(cause);
  if (/Cannot lock port|busy/i.test(said)) {
    const message = `${path} is in use by another program, such as a terminal or another Longhand client`;
    return new LonghandError('DEVICE_BUSY', message, { cause });
  }
  if (/Permission denied|Access denied/i.test(said)) {
    const message = `no permission to open ${path}; run "sudo usermod -aG dialout $USER" and log in again`;
    return new LonghandError('PERMISSION_DENIED', message, { cause });
  }
  const why = /No such file/i.test(said)
    ? 'there is no such port; is the board plugged in?'
    : /Inappropriate ioctl|Is a directory/i.test(said)
      ? 'it is not a serial port'
      : said;
  return new LonghandError('NO_DEVICE', `cannot open ${path}: ${why}`, { cause });
}
