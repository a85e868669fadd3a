// A command that is cut short, by a signal or by losing its output, must not look like one that passed.
import { fstatSync, writeFileSync } from 'node:fs';
import { constants } from 'node:os';
import { messageOf } from '../../protocol/errors.js';
import { ExitStatus } from './exit-status.js';

/** How long a command may take over its reports, once it has been told to stop. */
const GRACE_MS = 30_000;
const SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP'] as const;

const stop = new AbortController();
let endsItself = false;

function endEarly(reason: string, status: number): void {
  if (stop.signal.aborted) return;
  // A wrong result that was found first keeps its own status.
  process.once('exit', () => (process.exitCode ||= status));
  stop.abort(new Error(reason));
  if (!endsItself) process.exit();
  setTimeout(() => process.exit(), GRACE_MS).unref();
}

/** Ends the command, with a status other than 0, if standard output cannot take all that it is given. */
export function guardOutput(): void {
  // With nowhere to complain to, the status and the reports still tell.
  process.stderr.on('error', () => undefined);
  process.stdout.on('error', (error) => {
    const reason = `cannot write to standard output: ${messageOf(error)}`;
    if (!stop.signal.aborted) console.error(`longhand: ${reason}`);
    endEarly(reason, ExitStatus.Usage);
  });
  if (!fstatSync(process.stdout.fd).isFile()) return;
  // Node drops the rest of a short write to a file, such as the one that fills a disk.
  process.stdout._write = (chunk: Buffer, _, done) => {
    try {
      writeFileSync(process.stdout.fd, chunk);
    } catch (error) {
      done(error as Error);
      return;
    }
    done();
  };
}

/**
 * From now on, Ctrl-C, a request to terminate or a loss of output only aborts the signal that this
 * returns, so that the command can report what ran. A second Ctrl-C ends it at once.
 */
export function stopSignal(): AbortSignal {
  for (const name of endsItself ? [] : SIGNALS) {
    process.once(name, () => {
      endEarly(`it was stopped by ${name}`, 128 + constants.signals[name]);
    });
  }
  endsItself = true;
  return stop.signal;
}
