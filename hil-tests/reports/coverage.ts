import { readdir, readFile } from 'node:fs/promises';
import { join, posix } from 'node:path';
import type { CountedFiles } from '../../firmware-rtl/emulator/coverage.js';
import { invalidArgument } from '../../protocol/errors.js';

export interface FileCoverage {
  /** The path of a user's file, or the name of one of Longhand's. */
  readonly file: string;
  /** Verilator's line and branch points, and its toggle points: how many were hit, of how many. */
  readonly lines: [number, number];
  readonly toggles: [number, number];
  readonly missedLines: number[];
}

/** Merges the counts that emulators have left in a folder. A point counts if any instance hit it. */
export async function readCoverage(folder: string): Promise<FileCoverage[]> {
  const names = (await readdir(folder).catch(() => [])).filter((name) => name.endsWith('.dat'));
  if (names.length === 0) {
    throw invalidArgument(
      `${folder} holds no coverage; run tests with LONGHAND_COVERAGE set to it`,
    );
  }
  const points = new Map<string, { file: string; line: number; toggle: boolean; hit: boolean }>();
  for (const name of names) {
    // Generated files of one name can differ from build to build.
    const counted = JSON.parse(
      await readFile(join(folder, `${name}.json`), 'utf8'),
    ) as CountedFiles;
    for (const [, description = '', count] of (await readFile(join(folder, name), 'utf8')).matchAll(
      /^C '(.*)' (\d+)$/gm,
    )) {
      const {
        f: copy = '',
        l: line,
        n: column,
        o: what,
        page = '',
      } = Object.fromEntries(description.split('\x01').map((pair) => pair.split('\x02'))) as Record<
        string,
        string
      >;
      const source = counted[posix.normalize(copy)];
      if (source === undefined) continue;
      const { hash, origin: file } =
        typeof source === 'string' ? { hash: source, origin: copy } : source;
      const key = [file, hash, line, column, what].join();
      const hit = Number(count) > 0 || (points.get(key)?.hit ?? false);
      points.set(key, { file, line: Number(line), toggle: page.startsWith('v_toggle'), hit });
    }
  }

  const files = new Map<string, FileCoverage>();
  for (const { file, line, toggle, hit } of points.values()) {
    const coverage = files.get(file) ?? { file, lines: [0, 0], toggles: [0, 0], missedLines: [] };
    files.set(file, coverage);
    const counts = toggle ? coverage.toggles : coverage.lines;
    counts[0] += Number(hit);
    counts[1]++;
    if (!hit && !toggle && !coverage.missedLines.includes(line)) coverage.missedLines.push(line);
  }
  return [...files.values()].sort((a, b) => a.file.localeCompare(b.file));
}
