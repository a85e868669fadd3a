import { Option, type Command } from 'commander';
import { bitstreamPath, buildBoard } from '../../firmware-rtl/boards/build.js';
import { flashBoard } from '../../firmware-rtl/boards/flash.js';
import { describeRecord } from '../../firmware-rtl/boards/record.js';
import { logToStderr } from '../../firmware-rtl/toolchain/run.js';
import { loadBoard } from '../../hil-tests/harness/boards.js';
import { boardOption, buildsOption, jsonOption, wholeNumber } from './options.js';
import { printJson, Progress } from './output.js';

interface BoardOptions {
  readonly board: string;
  readonly builds: string;
  readonly json?: boolean;
}

export function addBuild(program: Command): void {
  program
    .command('build')
    .description("synthesise, place, route and pack a board's bitstream; fails if timing does")
    .addOption(boardOption().makeOptionMandatory())
    .addOption(buildsOption())
    .addOption(
      new Option('--seed <number>', "the placer's first seed")
        .default(1)
        .argParser(wholeNumber(1, 1e9)),
    )
    .addOption(
      new Option(
        '--tries <count>',
        'seeds to try after a poor placement, or a miss of under a tenth',
      )
        .default(3)
        .argParser(wholeNumber(1)),
    )
    .addOption(jsonOption())
    .action(build);
}

async function build(options: BoardOptions & { seed: number; tries: number }): Promise<void> {
  const { design } = await loadBoard(options.board);
  const bar = new Progress('elapsed');
  const record = await buildBoard(design, {
    ...options,
    log: (line) => {
      bar.interject(line);
    },
    progress: (doing) => {
      bar.update(0, doing);
    },
  }).finally(() => {
    bar.stop();
  });
  const bitstream = bitstreamPath(design, options.builds);
  if (options.json) printJson({ ...record, bitstream });
  else console.log(`Wrote ${bitstream}\n  ${describeRecord(record)}`);
}

export function addFlash(program: Command): void {
  program
    .command('flash')
    .description("load a board's last build with openFPGALoader")
    .addOption(boardOption().makeOptionMandatory())
    .addOption(buildsOption())
    .option(
      '--permanent',
      "write the board's flash memory, so that it outlasts a power cycle; an iCEBreaker's always is",
    )
    .option('--serial <number>', "the serial number of the board's FTDI chip, if there are several")
    .addOption(jsonOption())
    .action(async (options: BoardOptions & { permanent?: boolean; serial?: string }) => {
      const { design } = await loadBoard(options.board);
      const bitstream = await flashBoard(design, { ...options, log: logToStderr });
      if (options.json) printJson({ board: design.board.name, bitstream });
      else console.log(`Loaded ${bitstream}. Try it with: longhand test --device ADDRESS`);
    });
}
