import type { Command } from 'commander';
import { readCoverage, type FileCoverage } from '../../hil-tests/reports/coverage.js';
import { formatTable } from '../../hil-tests/table.js';
import { jsonOption } from './options.js';
import { printJson } from './output.js';

export function addCoverage(program: Command): void {
  program
    .command('coverage')
    .description('show the line and toggle coverage of runs made with LONGHAND_COVERAGE set')
    .argument('<folder>', 'the folder that it was set to')
    .addOption(jsonOption())
    .action(async (folder: string, { json }: { json?: boolean }) => {
      const files = await readCoverage(folder);
      if (json) for (const file of files) printJson(file);
      else
        console.log(
          formatTable([
            ['file', 'lines', 'toggles', 'missed lines'],
            ...files.map((file) => row(file.file, [file], file.missedLines)),
            row('all', files, []),
          ]),
        );
    });
}

function row(name: string, files: readonly FileCoverage[], missed: readonly number[]): string[] {
  const share = (kind: 'lines' | 'toggles'): string => {
    const [hit, all] = files.reduce(
      ([hits, points], file) => [hits + file[kind][0], points + file[kind][1]],
      [0, 0],
    );
    return all > 0 ? `${((100 * hit) / all).toFixed(1)}% of ${all}` : '-';
  };
  return [name, share('lines'), share('toggles'), missed.toSorted((a, b) => a - b).join(' ')];
}
