import { SingleBar } from 'cli-progress';
import { WARNING_NAME } from '../../protocol/warnings.js';
import type { Driver } from '../api/driver.js';

export function printJson(value: object): void {
  console.log(JSON.stringify(value));
}

/** Prints our own warnings as the command's other messages are, and leaves the rest to Node. */
export function printWarningsPlainly(): void {
  const nodePrinters = process.listeners('warning');
  process.removeAllListeners('warning').on('warning', (warning) => {
    if (warning.name === WARNING_NAME) console.error(`longhand: warning: ${warning.message}`);
    else for (const print of nodePrinters) print(warning);
  });
}

export function describeDevice(address: string, { info }: Driver): string {
  const units = info.units.map(({ name, operandBits, parameters }) => {
    const sizes = Object.entries(parameters).map(([key, value]) => `, ${key} ${value}`);
    return `${name} (${operandBits}-bit digits${sizes.join('')})`;
  });
  return `Device ${address}: preset ${info.preset}, RTL ${info.rtlHash.slice(0, 12)}\n  ${units.join(', ')}`;
}

/** Work shorter than this shows no progress at all. */
const QUIET_MS = 1000;

/** Progress on standard error: a bar on a terminal, and a line every few seconds in a log. */
export class Progress {
  readonly #bar: SingleBar;
  readonly #timer: NodeJS.Timeout;
  #done = 0;
  #doing = '';

  /** With no total, it shows a count, or else the time so far. */
  constructor(total?: number | 'elapsed') {
    const measure = total === 'elapsed' ? '{duration_formatted}' : '{value}';
    this.#bar = new SingleBar({
      format: typeof total === 'number' ? '[{bar}] {value}/{total} {doing}' : `${measure} {doing}`,
      barsize: 24,
      stream: process.stderr,
      clearOnComplete: true,
      noTTYOutput: true,
      notTTYSchedule: total === 'elapsed' ? 30_000 : 5000,
      // Line wrapping is left alone, so that Ctrl-C leaves the terminal as it was.
      linewrap: true,
    });
    this.#timer = setTimeout(() => {
      this.#bar.start(typeof total === 'number' ? total : Number.MAX_SAFE_INTEGER, this.#done, {
        doing: this.#doing,
      });
    }, QUIET_MS);
  }

  update(done: number, doing: string): void {
    this.#done = done;
    this.#doing = doing;
    this.#bar.update(done, { doing });
  }

  /** Prints a line that stays. On a terminal it takes the bar's place, which is drawn again below. */
  interject(line: string): void {
    console.error(process.stderr.isTTY ? `\r\x1b[K${line}` : line);
  }

  stop(): void {
    clearTimeout(this.#timer);
    this.#bar.stop();
  }
}
