import { Option, type Command } from 'commander';
import { logToStderr } from '../../firmware-rtl/toolchain/run.js';
import { nameOf, readMatrix, readParts } from '../../hil-tests/cases/matrix-file.js';
import type { Layout } from '../../hil-tests/cases/matrix-labels.js';
import { formatNumber, formatTable } from '../../hil-tests/table.js';
import { invalidArgument } from '../../protocol/errors.js';
import { Driver } from '../api/driver.js';
import { complexSingularValues } from '../linalg/complex-svd.js';
import { at, columnsOf } from '../linalg/matrix.js';
import type { MatrixOptions } from '../linalg/results.js';
import { parseAddress } from '../link/address.js';
import type { ComplexNumber } from '../numbers/complex.js';
import { deviceOption, jsonOption, wholeNumber, type DeviceOptions } from './options.js';
import { printJson, Progress } from './output.js';
import { reportFiles } from './report-file.js';

interface Options extends DeviceOptions, Layout {
  readonly out?: string;
  readonly valuesOnly?: boolean;
  readonly maxSweeps?: number;
}

type Entry = number | ComplexNumber;

/** Above this many entries, building the emulator of the `matrix` preset repays its time. */
const LARGE_ENTRIES = 1600;
const MAX_SHOWN_COLUMNS = 8;
const MAX_SHOWN_ROWS = 24;
const FILE = 'Matrix Market, CSV or TSV, gzipped or not; - for standard input';

export function addMatrixCommands(program: Command): void {
  const command = (name: string, description: string, written: string): Command =>
    program
      .command(name)
      .description(description)
      .argument('<file>', FILE)
      .addOption(deviceOption())
      .option('--out <prefix>', `also write ${written}`)
      .option('--header', "a table's first line names its columns")
      .option('--no-header', "a table's first line holds entries")
      .option('--index', "a table's first column names its rows")
      .option('--no-index', "a table's first column holds entries")
      .option('--decimal-comma', 'a comma in a table is a decimal point')
      .addOption(jsonOption());

  command(
    'qr',
    'factor a matrix as Q R, by Givens rotations on the device',
    'PREFIX-q.csv and PREFIX-r.csv',
  ).action(async (file: string, options: Options) => {
    const matrix = await readReal(file, options);
    await calculate(matrix, [file], ['q', 'r'], options, (driver, call) => driver.qr(matrix, call));
  });

  command(
    'svd',
    "find a matrix's singular values and vectors on the device",
    'PREFIX-singularValues.csv, PREFIX-u.csv and PREFIX-v.csv',
  )
    .option('--values-only', 'leave out the vectors, which take over half the time')
    .addOption(
      new Option('--max-sweeps <count>', 'give up after this many (default: 30)').argParser(
        wholeNumber(1),
      ),
    )
    .action(async (file: string, options: Options) => {
      const { valuesOnly, maxSweeps } = options;
      const { re, im } = await readParts(file, logToStderr, options);
      sayShape(file, re, im ? 'complex ' : '');
      const complex =
        im &&
        re.map((row, index) =>
          row.map((entry, column) => ({ re: entry, im: at(im, index, column) })),
        );
      const parts = ['singularValues', ...(valuesOnly ? [] : ['u', 'v'])];
      await calculate(complex ?? re, [file], parts, options, async (driver, progress) => {
        const call = { ...progress, maxSweeps };
        if (!valuesOnly) return complex ? driver.complexSvd(complex, call) : driver.svd(re, call);
        const values = complex
          ? complexSingularValues(driver.connection, complex, call)
          : driver.singularValues(re, call);
        return { singularValues: await values };
      });
    });

  command('lstsq', 'find the shortest x that brings A x nearest to b', 'PREFIX-solution.csv')
    .argument('<target>', 'the file of b: one row or one column')
    .action(async (file: string, targetFile: string, options: Options) => {
      if (file === '-' && targetFile === '-')
        throw invalidArgument('only one of the files can be standard input');
      const matrix = await readReal(file, options);
      const target = await readReal(targetFile, {
        ...options,
        header: undefined,
        expectedRows: matrix.length,
      });
      const [name, count] = [nameOf(targetFile), target.flat().length];
      if (Math.min(target.length, columnsOf(target)) > 1)
        throw invalidArgument(`${name} must hold one row or one column`);
      if (count !== matrix.length)
        throw invalidArgument(
          `the target ${name} has ${count} entries, and ${nameOf(file)} has ${matrix.length} rows`,
        );
      await calculate(matrix, [file, targetFile], ['solution'], options, (driver, call) =>
        driver.leastSquares(matrix, target.flat(), call),
      );
    });
}

async function readReal(file: string, layout: Layout): Promise<number[][]> {
  const matrix = await readMatrix(file, logToStderr, layout);
  sayShape(file, matrix);
  return matrix;
}

function sayShape(file: string, matrix: readonly number[][], kind = ''): void {
  logToStderr(`${nameOf(file)}: read a ${matrix.length} x ${columnsOf(matrix)} ${kind}matrix`);
}

async function calculate(
  matrix: readonly (readonly Entry[])[],
  inputs: readonly string[],
  parts: readonly string[],
  { device, out, json }: Options,
  work: (driver: Driver, options: MatrixOptions) => Promise<object>,
): Promise<void> {
  const paths = out === undefined ? [] : parts.map((part) => `${out}-${part}.csv`);
  if (out === '') throw invalidArgument('--out needs a prefix');
  const writeFiles = await reportFiles(paths, inputs);
  const [rows, columns] = [matrix.length, columnsOf(matrix)];
  const isReal = typeof matrix[0]?.[0] === 'number';
  const driver = await Driver.open(isReal ? addressFor(device, rows * columns) : device);
  const progress = new Progress('elapsed');
  const onProgress = (stage: string): void => {
    progress.update(0, stage);
  };
  const result = await work(driver, { onProgress }).finally(() => {
    progress.stop();
    return driver.close();
  });

  const entries = Object.entries(result as Record<string, number | (Entry | Entry[])[]>);
  const tables = parts.map((part) =>
    [new Map(entries).get(part) ?? []].flat().map((row) => [row].flat()),
  );
  if (out) await writeFiles(tables.map(csvOf));
  if (json) {
    printJson({ rows, columns, ...result });
    return;
  }
  for (const [index, table] of tables.entries()) console.log(`${parts[index]}${shown(table)}`);
  const figures = entries.flatMap(([name, value]) =>
    typeof value === 'number'
      ? `${name} ${Number.isInteger(value) ? formatNumber(value) : value.toExponential(1)}`
      : [],
  );
  console.log([`${rows} x ${columns}`, ...figures].join(', '));
}

function addressFor(device: string, entries: number): string {
  const address = parseAddress(device);
  if (entries <= LARGE_ENTRIES || address.kind !== 'sim' || !address.impliesPreset) return device;
  return `${device}${device.includes('?') ? '&' : '?'}preset=matrix`;
}

/** A first row of 0, 1, 2 or of years gets decimal points, so that it is not read back as names. */
function csvOf(table: readonly Entry[][]): string {
  const lines = table.map((row) => row.map((entry) => textOf(entry)));
  const [top = []] = lines;
  if (top.every((text, column) => text === String(column) || /^(19|20)\d\d$/.test(text)))
    lines[0] = top.map((text) => `${text}.0`);
  return lines.map((row) => `${row.join(',')}\n`).join('');
}

/** A complex entry is written as NumPy reads it. */
function textOf(entry: Entry, digits?: number): string {
  if (typeof entry === 'number') return String(digits ? Number(entry.toPrecision(digits)) : entry);
  return `${textOf(entry.re, digits)}${entry.im < 0 ? '' : '+'}${textOf(entry.im, digits)}j`;
}

function shown(table: readonly Entry[][]): string {
  const columns = columnsOf(table);
  if (columns > 1 && (columns > MAX_SHOWN_COLUMNS || table.length > MAX_SHOWN_ROWS)) {
    return `: ${table.length} x ${columns}; --out or --json gives it`;
  }
  const cell = (entry: Entry): string => textOf(entry, columns > 1 ? 6 : undefined);
  return `\n${formatTable(table.map((row) => ['', ...row.map(cell)]))}`;
}
