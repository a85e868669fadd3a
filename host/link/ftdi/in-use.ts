import { readdir, readFile, readlink, stat } from 'node:fs/promises';
import { basename } from 'node:path';

/**
 * Whether another program has this interface, by a claim or by a lock on its serial port.
 * Linux would let us detach either without a word, so it has to be asked first. Elsewhere the
 * claim itself fails.
 */
export async function isInterfaceInUse(
  bus: string,
  ports: readonly number[],
  number: number,
): Promise<boolean> {
  const folder = `/sys/bus/usb/devices/${Number(bus)}-${ports.join('.')}:1.${number}`;
  try {
    if (basename(await readlink(`${folder}/driver`)) === 'usbfs') return true;
    const terminal = (await readdir(folder)).find((name) => name.startsWith('ttyUSB'));
    return terminal !== undefined && (await isLocked(`/dev/${terminal}`));
  } catch {
    return false;
  }
}

async function isLocked(path: string): Promise<boolean> {
  const { dev, ino } = await stat(path);
  // /proc/locks names a file by its file system's major and minor numbers, and its inode.
  const major = (dev >> 8) & 0xfff;
  const minor = (dev & 0xff) | ((dev >> 12) & 0xfff00);
  const device = [major, minor].map((part) => part.toString(16).padStart(2, '0')).join(':');
  return (await readFile('/proc/locks', 'utf8')).includes(` ${device}:${ino} `);
}
