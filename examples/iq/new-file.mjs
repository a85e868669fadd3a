import { closeSync, existsSync, openSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { constants } from 'node:os';

const SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP'];

/** Makes a file that gets its name only once `fill` has written all of it. It never replaces one. */
export async function writeNewFile(path, fill) {
  const checkAbsent = () => {
    if (existsSync(path))
      throw new Error(`${path} already exists; remove it, or give another name`);
  };
  checkAbsent();
  const draft = `${path}.${process.pid}.partial`;
  const discard = () => rmSync(draft, { force: true });
  const stop = (signal) => process.exit(128 + constants.signals[signal]);
  process.on('exit', discard);
  for (const signal of SIGNALS) process.on(signal, stop);
  try {
    const file = openSync(draft, 'wx');
    const result = await fill((bytes) => writeFileSync(file, bytes)).finally(() => closeSync(file));
    checkAbsent();
    renameSync(draft, path);
    return result;
  } finally {
    discard();
    process.off('exit', discard);
    for (const signal of SIGNALS) process.off(signal, stop);
  }
}
