// Builds boards and renews their committed records. Usage: npm run route -- [board...]
import { execFileSync } from 'node:child_process';
import { copyFileSync } from 'node:fs';
import { BOARD_NAMES } from '../dist/firmware-rtl/boards/built-in.js';
import { BUILD_FOLDER, RECORD_FILE } from '../dist/firmware-rtl/boards/record.js';

const asked = process.argv.slice(2);
for (const board of asked.length > 0 ? asked : BOARD_NAMES) {
  try {
    execFileSync(process.execPath, ['dist/host/cli/main.js', 'build', '--board', board], {
      stdio: 'inherit',
    });
    copyFileSync(
      `${BUILD_FOLDER}/${board}/${RECORD_FILE}`,
      `firmware-rtl/boards/records/${board}.json`,
    );
  } catch {
    console.error(`The record of ${board} is left as it was.`);
    process.exitCode = 1;
  }
}
