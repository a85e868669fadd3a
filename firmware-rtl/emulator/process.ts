import { spawn, type ChildProcess } from 'node:child_process';
import type { Socket } from 'node:net';
import { dirname } from 'node:path';
import { createInterface } from 'node:readline';
import { withDeadline } from '../../protocol/deadline.js';
import { LonghandError } from '../../protocol/errors.js';
import { generateDesign, withOrigins, type Design } from '../generate.js';
import type { Preset } from '../preset.js';
import { FIFO_CLOCK_HZ, NOMINAL_CLOCK_HZ } from '../presets.js';
import type { Log } from '../toolchain/run.js';
import { buildEmulator } from './build.js';
import { coverageSettings } from './coverage.js';
import { faultOfLine, originsOf } from './diagnosis.js';
import type { Flavour } from './flavours.js';

export interface EmulatorOptions {
  readonly log: Log;
  /** Put the link on a pseudo-terminal instead of `write` and `data`. */
  readonly pty?: boolean;
  /** The far side of the pins pauses at random, from this seed. */
  readonly stallSeed?: number;
  /** Chooses what registers and memories hold at power-up. Any whole number; default 1. */
  readonly powerUpSeed?: number;
  /** How far the far side's clock is off: 0.02 is 2% fast. */
  readonly clockError?: number;
  readonly flavour?: Flavour;
  /** Runs in place of the preset's own RTL. */
  readonly design?: Design;
  /**
   * Where a waveform or coverage counts go. The file is complete once the emulator has stopped.
   * A waveform is FST if this ends in `.fst`, and else VCD.
   */
  readonly record?: string;
  /** A waveform holds 100,000 cycles: the first, or those that end 1,000 after this one. */
  readonly recordUntil?: number;
  /** Told of each cycle in which a unit's streams move anything. */
  readonly onTransfer?: (transfer: Transfer) => void;
}

export interface Transfer {
  readonly cycle: number;
  readonly streams: readonly ('job' | 'x' | 'y' | 'z')[];
}

interface EmulatorEvents {
  data(bytes: Buffer): void;
  /** The process ended without being asked to. */
  lost(error: LonghandError): void;
}

const RESPONSE_DEADLINE_MS = 20_000;
const LAST_WORDS = 5;
const STREAMS = ['job', 'x', 'y', 'z'] as const;

/**
 * A running emulator. It never keeps Node alive, and it exits when Node does. With FIFO pins, its
 * bytes are those of `FifoSteps`.
 */
export class Emulator {
  /** The pseudo-terminal's path, if one was asked for. */
  terminal = '';
  readonly #child: ChildProcess;
  readonly #input: Socket;
  readonly #control: Socket;
  readonly #lines: AsyncIterator<string, unknown>;
  readonly #ended: Promise<LonghandError>;
  #stopping = false;

  static async start(
    preset: Preset,
    events: EmulatorEvents,
    options: EmulatorOptions,
  ): Promise<Emulator> {
    const design = options.design ?? generateDesign(preset);
    const settings = options.flavour
      ? options
      : { ...options, ...(await coverageSettings(design)) };
    const isFst = settings.flavour === 'waveform' && /\.fst$/i.test(settings.record ?? '');
    const executable = await buildEmulator(design, options.log, isFst ? 'fst' : settings.flavour);
    const emulator = new Emulator(executable, design, events, settings);
    try {
      emulator.terminal = (await emulator.#nextLine()).slice('ready '.length);
    } catch (error) {
      await emulator.stop();
      throw error;
    }
    return emulator;
  }

  private constructor(
    executable: string,
    design: Design,
    events: EmulatorEvents,
    private readonly options: EmulatorOptions,
  ) {
    const child = spawn(executable, benchArguments(design, options), {
      stdio: ['pipe', 'pipe', 'pipe', 'pipe'],
    });
    const pipes = child.stdio.slice(0, 4) as [Socket, Socket, Socket, Socket];
    const [input, output, diagnostics, control] = pipes;
    this.#child = child;
    this.#input = input;
    this.#control = control;
    const responses = createInterface({ input: control }).on('error', () => undefined);
    this.#lines = responses[Symbol.asyncIterator]();

    let said: string[] = [];
    let fault: LonghandError | undefined;
    createInterface({ input: diagnostics })
      .on('error', () => undefined)
      .on('line', (line) => {
        const [, cycle, moved] = /^@transfer (\d+) (\d+)/.exec(line) ?? [];
        const [, lastCycle] = /^@stopped-after (\d+)/.exec(line) ?? [];
        fault ??= faultOfLine(line, design, executable);
        if (lastCycle) {
          const when = `at the edge that ends cycle ${lastCycle} of the waveform`;
          fault &&= new LonghandError(fault.code, `${fault.message} (${when})`);
          said.push(when);
        } else if (moved) {
          options.onTransfer?.({
            cycle: Number(cycle),
            streams: STREAMS.filter((_, index) => moved[index] === '1'),
          });
        } else if (!fault && line !== '') {
          said = [...said, withOrigins(line, design)].slice(-LAST_WORDS);
          options.log(withOrigins(line, design));
        }
      });
    output.on('data', (bytes: Buffer) => {
      events.data(bytes);
    });
    this.#ended = new Promise((resolve) => {
      const end = (how: string): void => {
        resolve(
          fault ?? new LonghandError('LINK_LOST', [`the emulator ${how}`, ...said].join('\n')),
        );
      };
      child.once('error', (error) => {
        end(`could not start: ${error.message}`);
      });
      child.once('close', (status, signal) => {
        end(signal ? `was killed by ${signal}` : `exited with status ${String(status)}`);
      });
    });
    void this.#ended.then((error) => {
      if (!this.#stopping) events.lost(error);
    });

    child.unref();
    for (const pipe of pipes) {
      // A broken pipe means that the process has ended, which is reported above with its cause.
      pipe.on('error', () => undefined).unref();
    }
  }

  get pid(): number | undefined {
    return this.#child.pid;
  }

  /** `written` is called once the bytes have left this process. */
  write(bytes: Uint8Array, written?: () => void): void {
    this.#input.write(bytes, written);
  }

  /** Clock cycles so far. The clock stands still while the design is at rest. */
  async cycles(): Promise<number> {
    return Number(await this.#command('c'));
  }

  /** Presses the board's reset button. */
  async reset(): Promise<void> {
    await this.#command('r');
  }

  async stop(): Promise<void> {
    this.#stopping = true;
    if (this.options.record) await this.#command('s').catch(() => undefined);
    this.#child.kill('SIGKILL');
    await withDeadline(this.#ended, RESPONSE_DEADLINE_MS, 'the emulator did not exit');
  }

  #command(letter: string): Promise<string> {
    this.#control.write(letter);
    return this.#nextLine();
  }

  async #nextLine(): Promise<string> {
    const response = this.#lines.next().then(
      async (line) => (line.done ? this.#ended : line.value),
      () => this.#ended,
    );
    const line = await withDeadline(response, RESPONSE_DEADLINE_MS, 'the emulator did not answer');
    if (line instanceof LonghandError) throw line;
    return line;
  }
}

/** Verilator takes a seed from 1 to this. */
const MAX_NOISE_SEED = 2 ** 31 - 1;

function benchArguments(design: Design, options: EmulatorOptions): string[] {
  const { link, slots, laneClockRatio = 1 } = design.preset;
  const { stallSeed = 0, powerUpSeed = 1 + stallSeed } = options;
  const sourceFolders = new Set(originsOf(design).map((path) => dirname(path)));
  const clockRatio =
    link.kind === 'uart' ? link.baud / link.clockHz : FIFO_CLOCK_HZ / NOMINAL_CLOCK_HZ;
  return [
    ...(options.pty ? ['--pty'] : []),
    ...(options.record ? ['--record', options.record] : []),
    ...(options.recordUntil ? ['--record-until', String(options.recordUntil)] : []),
    ...(slots.some(({ unit }) => unit.worksInSilence) ? ['+patient'] : []),
    ...(options.onTransfer ? ['+transfers'] : []),
    ...['--stall-seed', String(stallSeed)],
    ...['--noise-seed', String(powerUpSeed % MAX_NOISE_SEED || MAX_NOISE_SEED)],
    ...[...sourceFolders].flatMap((folder) => ['--data-folder', folder]),
    ...['--clock-ratio', String(clockRatio * (1 + (options.clockError ?? 0)))],
    ...['--lane-ratio', String(laneClockRatio)],
  ];
}
