// Every example in the manual and in examples/, in a project that has Longhand installed.
import {
  cpSync,
  existsSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  symlinkSync,
  writeFileSync,
} from 'node:fs';
import { dirname, join } from 'node:path';
import { beforeAll, expect, it } from 'vitest';
import { execute, longhand, ROOT, scratchFolder, startBoard } from '../support/command.js';
import { standInTools } from '../support/stand-in-tools.js';

const folder = scratchFolder();
const cwd = join(folder, 'project');
const env = { PATH: standInTools(folder), MHZ: '200' };
let serialPort;

beforeAll(async () => {
  mkdirSync(join(cwd, 'node_modules'), { recursive: true });
  writeFileSync(join(cwd, 'package.json'), '{"type": "module"}');
  symlinkSync(ROOT, join(cwd, 'node_modules/longhand-fpga'));
  for (const name of ['rxjs', 'vitest'])
    symlinkSync(join(ROOT, 'node_modules', name), join(cwd, 'node_modules', name));
  cpSync(join(ROOT, 'examples'), join(cwd, 'examples'), { recursive: true });
  cpSync(join(ROOT, 'examples/minmax/minmax.sv'), join(cwd, 'minmax.sv'));
  for (const [, , code] of snippets('ts')) writeFileSync(join(cwd, fileOf(code)), code);
  writeFileSync(join(cwd, 'capture.iq'), Int16Array.of(100, -200, 300, 400));
  const board = await startBoard(['--pty', join(folder, 'tty'), '--preset', 'small']);
  serialPort = board.address;
  return () => board.stop();
});

const pages = [
  'README.md',
  ...readdirSync(join(ROOT, 'docs')).flatMap((name) =>
    name.endsWith('.md') ? `docs/${name}` : [],
  ),
];
const textOf = (page) => readFileSync(join(ROOT, page), 'utf8');
const snippets = (language) =>
  pages.flatMap((page) =>
    [...textOf(page).matchAll(RegExp(`^\`\`\`${language}\n([^]*?)^\`\`\``, 'gm'))].map(
      ([, code], index) => [index + 1, page, code],
    ),
  );
const fileOf = (code) => /^\/\/ (\S+\.ts)\n/.exec(code)[1];

async function succeeds(running) {
  const { status, stdout, stderr } = await running;
  expect([status, stdout], stderr).toEqual([0, expect.stringMatching(/\S/)]);
}
const node = (...args) => execute(process.execPath, args, { cwd });

// Each checks its own answer.
it.each(readdirSync(join(ROOT, 'examples')).filter((name) => name.endsWith('.mjs')))(
  '%s runs',
  (name) => succeeds(node(`examples/${name}`)),
);

it.each(snippets('js'))('program %i of %s runs', (_, page, code) =>
  succeeds(node('--input-type=module', '-e', code)),
);

it.each(snippets('ts'))('file %i of %s passes its tests', (_, page, code) => {
  const file = fileOf(code);
  if (file.endsWith('.test.ts'))
    return succeeds(node('node_modules/vitest/vitest.mjs', 'run', file));
  return succeeds(
    longhand(['test', file.endsWith('.board.ts') ? '--board' : '--with', file, '--cases', '4'], {
      cwd,
    }),
  );
});

/** CI runs these as steps of their own, apart from the last, which would change the machine. */
const ELSEWHERE =
  /^(npm (test|run demo|install git)|LONGHAND_DEVICE=usb npm test)|--netlist|^sudo udevadm/;
const commands = snippets('sh').flatMap(([, page, code]) =>
  code
    .trim()
    .split('\n')
    .map((line) => [line.replace(/ +(#|\| sudo).*/, ''), page])
    .filter(([line]) => !ELSEWHERE.test(line)),
);

// Emulators take the place of boards.
it.each(commands)('%s, of %s, runs', async (line) => {
  const stood = {
    usb: 'sim:usb?preset=small',
    'serial:/dev/ttyUSB0': serialPort,
    '/tmp/board': join(folder, 'board'),
    7000: '0',
  };
  const [program, ...words] = line
    .split(' ')
    .map((word) => stood[word] ?? word.replace(/^'(.*)'$/, '$1'));
  if (program === 'node') return succeeds(node(...words));
  const [name, command, ...args] = words;
  expect([program, name]).toEqual(['npx', 'longhand']);
  if (command === 'sim') {
    const board = await startBoard(args);
    await board.stop();
    return expect(board.line).toMatch(/^ready /);
  }
  return succeeds(
    longhand([command, ...args, ...(command === 'test' ? ['--cases', '4'] : [])], { cwd, env }),
  );
});

it.each(pages)('every link of %s leads somewhere', (page) => {
  const anchorsOf = (text) =>
    [...text.matchAll(/^#+ (.*)/gm)].map(([, title]) =>
      title
        .toLowerCase()
        .replace(/[^\w -]/g, '')
        .replaceAll(' ', '-'),
    );
  const broken = [...textOf(page).matchAll(/\]\(([^)#]*)#?([^)]*)\)/g)].filter(
    ([, path, anchor]) => {
      const target = path ? join(dirname(page), path) : page;
      return (
        !existsSync(join(ROOT, target)) || (anchor && !anchorsOf(textOf(target)).includes(anchor))
      );
    },
  );
  expect(broken.map(([link]) => link)).toEqual([]);
});
