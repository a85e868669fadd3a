import { execFile } from 'node:child_process';
import { createInterface } from 'node:readline';
import { LonghandError } from '../../protocol/errors.js';

/** Receives one line for each slow step, such as a build or an installation. */
export type Log = (line: string) => void;

export const logToStderr: Log = (line) => {
  process.stderr.write(`${line}\n`);
};

export interface RunOptions {
  readonly cwd?: string;
  readonly env?: Readonly<Record<string, string>>;
  readonly deadlineMs?: number;
  /** What the tool reads on standard input. */
  readonly input?: string;
  /** Gets what a tool that succeeded said on standard error. */
  readonly warn?: Log;
  /** Gets each line as the tool prints it, on either stream. */
  readonly onLine?: Log;
  readonly signal?: AbortSignal;
  /** What messages call the tool, if not by its command. */
  readonly name?: string;
}

const DEFAULT_DEADLINE_MS = 10 * 60_000;
const SHOWN_LINES = 30;

/** Runs a tool with no shell in between, and returns what it printed on standard output. */
export function runTool(
  command: string,
  args: readonly string[],
  {
    cwd,
    env,
    input,
    warn,
    onLine,
    signal,
    name = command,
    deadlineMs = DEFAULT_DEADLINE_MS,
  }: RunOptions = {},
): Promise<string> {
  const options = {
    cwd,
    signal,
    env: { ...process.env, ...env },
    timeout: deadlineMs,
    maxBuffer: 2 ** 28,
  };
  return new Promise((resolve, reject) => {
    const child = execFile(command, args, options, (error, stdout, stderr) => {
      if (!error) {
        if (stderr) warn?.(stderr.trimEnd());
        resolve(stdout);
        return;
      }
      const what = error.killed ? `did not finish in ${deadlineMs / 1000} s` : 'failed';
      const all = (stderr || stdout || error.message).trim().split('\n');
      // Yosys and nextpnr say much before they say what went wrong.
      const first = Math.max(
        0,
        all.findIndex((line) => line.includes('ERROR:')),
      );
      const said = all.slice(first, first + SHOWN_LINES).join('\n');
      reject(new LonghandError('BUILD_FAILED', `${name} ${what}:\n${said}`, { cause: error }));
    });
    for (const stream of [child.stdout, child.stderr]) {
      if (stream && onLine) createInterface(stream).on('line', onLine);
    }
    // A tool that leaves without reading is reported by its exit status.
    child.stdin?.on('error', () => undefined).end(input);
  });
}

/** The first line that a tool prints, or nothing if it is missing or broken. */
export async function askTool(
  command: string,
  args: readonly string[],
  options: RunOptions = {},
): Promise<string | undefined> {
  try {
    const output = await runTool(command, args, { deadlineMs: 60_000, ...options });
    return output.trim().split('\n')[0];
  } catch {
    return undefined;
  }
}
