// All that a program can rely on in a built checkout, as a list of lines. It uses only what is public.
import { execFile } from 'node:child_process';
import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import protobuf from 'protobufjs';
import ts from 'typescript';
import { standInTools } from './stand-in-tools.js';

function commandOf(root, options) {
  return (...args) =>
    new Promise((resolve) => {
      const main = join(root, 'dist/host/cli/main.js');
      execFile(process.execPath, [main, ...args], options, (_, stdout) => resolve(stdout));
    });
}

const declarationsByRoot = new Map();

/** The entry points' declaration files, as one TypeScript program that is built once. */
function declarationsOf(root) {
  if (declarationsByRoot.has(root)) return declarationsByRoot.get(root);
  const { exports, bin } = JSON.parse(readFileSync(join(root, 'package.json'), 'utf8'));
  const entries = Object.entries(exports).filter(([, { types }]) => types);
  const program = ts.createProgram(
    entries.map(([, { types }]) => join(root, types)),
    { module: ts.ModuleKind.NodeNext, types: [], lib: ['lib.es2022.d.ts'] },
  );
  const checker = program.getTypeChecker();
  const isOurs = ({ declarations = [] }) =>
    declarations.some((each) => each.getSourceFile().fileName.startsWith(join(root, 'dist')));
  const exportedBy = (file) =>
    checker.getExportsOfModule(checker.getSymbolAtLocation(file)).map((alias) => {
      const symbol = alias.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(alias) : alias;
      const statics = symbol.flags & ts.SymbolFlags.Class ? [checker.getTypeOfSymbol(symbol)] : [];
      return {
        name: alias.name,
        symbol,
        types: [checker.getDeclaredTypeOfSymbol(symbol), ...statics],
      };
    });
  const found = { exports, bin, entries, program, isOurs, exportedBy };
  declarationsByRoot.set(root, found);
  return found;
}

/** Each public function, class, method and matcher, and whether it has a doc comment. */
export function docCommentsOf(root) {
  const { entries, program, isOurs, exportedBy } = declarationsOf(root);
  const { Function, Class, Method, GetAccessor } = ts.SymbolFlags;
  const files = entries.map(([, { types }]) => program.getSourceFile(join(root, types)));
  const symbols = files
    .flatMap(exportedBy)
    .flatMap(({ name, symbol, types }) => [
      [name, symbol],
      ...types
        .flatMap((type) => type.getProperties())
        .map((each) => [`${name}.${each.name}`, each]),
    ]);
  // Each overload is a declaration, and needs a comment of its own.
  const declarations = symbols
    .filter(
      ([, symbol]) => symbol.flags & (Function | Class | Method | GetAccessor) && isOurs(symbol),
    )
    .flatMap(([name, symbol]) => symbol.declarations.map((node) => [name, node]));
  // The matchers extend an interface of vitest's, so no entry point exports them.
  const matchers = files
    .flatMap(({ statements }) => statements.filter(ts.isModuleDeclaration))
    .flatMap(({ body }) => body.statements.flatMap(({ members }) => members))
    .map((node) => [node.name.text, node]);
  return [...declarations, ...matchers].map(([name, node]) => ({
    name,
    isDocumented: ts.getJSDocCommentsAndTags(node).some(({ comment }) => comment),
  }));
}

/** Each entry point's values and types, with their members and the literals of their unions. */
export async function exportsOf(root) {
  const { exports, bin, entries, program, isOurs, exportedBy } = declarationsOf(root);
  const isPublic = (member) =>
    isOurs(member) &&
    !(ts.getCombinedModifierFlags(member.declarations[0]) & ts.ModifierFlags.Private);
  const membersOf = (type) =>
    type.isUnion()
      ? type.types.flatMap((each) => (each.isStringLiteral() ? `"${each.value}"` : []))
      : type.getProperties().flatMap((member) => (isPublic(member) ? member.name : []));

  const lines = [
    ...Object.keys(bin).map((name) => `bin ${name}`),
    ...Object.keys(exports).map((entry) => `entry ${entry}`),
  ];
  for (const [entry, { types, default: code }] of entries) {
    const file = program.getSourceFile(join(root, types));
    for (const alias of exportedBy(file)) {
      const members = alias.types.flatMap(membersOf);
      lines.push(
        `type ${entry} ${alias.name}`,
        ...members.flatMap((name) =>
          /^[#_]/.test(name) ? [] : `type ${entry} ${alias.name}.${name}`,
        ),
      );
    }
    const matchers = file.text.matchAll(/^ +(to[A-Z]\w+)\(/gm);
    lines.push(...[...matchers].map(([, name]) => `matcher ${name}`));
    // The vitest entry loads only inside vitest, whose own tests use it.
    if (entry === './vitest') continue;
    const values = Object.keys(await import(pathToFileURL(join(root, code)).href));
    lines.push(...values.map((name) => `value ${entry} ${name}`));
  }
  return lines;
}

export function wireFieldsOf(root) {
  const { nestedArray } = protobuf
    .loadSync(join(root, 'protocol/longhand.proto'))
    .lookup('longhand');
  return nestedArray.flatMap(({ name, values = {}, fieldsArray = [] }) => [
    ...Object.entries(values).map(([key, value]) => `wire ${name}.${key} = ${value}`),
    ...fieldsArray.map(({ name: key, type, id }) => `wire ${name}.${key}: ${type} = ${id}`),
  ]);
}

/** Each command, with its flags, whether they take a value, and their choices. */
export async function flagsOf(root) {
  const longhand = commandOf(root, {});
  const overview = await longhand('--help');
  const commands = [...overview.split('Commands:')[1].matchAll(/^ {2}(?!help)([a-z]+)/gm)];
  const lines = [];
  for (const [, command] of commands) {
    lines.push(`command ${command}`);
    for (const option of (await longhand(command, '--help')).split(/\n {2}(?=--)/).slice(1)) {
      const [, flag, value] = /^(\S+)( <)?/.exec(option);
      const choices = /choices:\s+((?:"[^"]+",?\s*)+)/.exec(option)?.[1].match(/"[^"]+"/g) ?? [];
      const line = `flag ${command} ${flag}`;
      lines.push(value ? `${line} VALUE` : line, ...choices.map((choice) => `${line} ${choice}`));
    }
  }
  return lines;
}

function fieldsOf(value, path) {
  if (Array.isArray(value)) return value.flatMap((each) => fieldsOf(each, `${path}[]`));
  if (typeof value !== 'object' || value === null) return [`${path}: ${typeof value}`];
  return Object.entries(value).flatMap(([key, each]) => fieldsOf(each, `${path}.${key}`));
}

/** The fields, with their types, of what commands print with --json and of the files that they write. */
export async function jsonFieldsOf(root, cwd) {
  const env = { ...process.env, PATH: standInTools(cwd), MHZ: '99', LONGHAND_DEVICE: '' };
  const longhand = commandOf(root, { cwd, env });
  const write = (name, text) => writeFileSync(join(cwd, name), text);
  const example = (name) => join(root, 'examples', name);
  const lines = [];
  const run = async (command, ...args) => {
    const printed = (await longhand(command, ...args, '--json')).trim().split('\n').map(JSON.parse);
    lines.push(...fieldsOf(printed, `json ${command}`));
    return printed;
  };
  const read = (kind, path) =>
    lines.push(...fieldsOf(JSON.parse(readFileSync(join(cwd, path), 'utf8')), `file ${kind}`));

  write('cases.jsonl', '{"op": "mul", "args": ["6", "7"]}\n{"op": "mul", "args": []}\n');
  write(
    'wrong.mjs',
    `export default { name: 'minmax', sources: [${JSON.stringify(example('minmax/minmax.sv'))}],
      operandBits: 8, resultBits: 8,
      operations: { max: { args: [{ bits: 2 }, { bits: 2 }], reference: () => 9n } } };`,
  );
  mkdirSync(join(cwd, 'counts'));
  write('counts/a.dat', "C '\x01f\x02a.sv\x01l\x021\x01page\x02v_line' 0\n");
  write('counts/a.dat.json', '{"a.sv": "0"}');

  await run('run', 'cases.jsonl');
  const [{ failures }] = await run('test', '--with', 'wrong.mjs', '--cases', '1');
  read('replay', failures[0].replayFile);
  await run('replay', failures[0].replayFile);
  await run('coverage', 'counts');
  await run('qr', example('matrix.csv'));
  await run('svd', example('matrix.csv'));
  await run('svd', example('complex.mtx'));
  await run('lstsq', example('matrix.csv'), example('target.csv'));
  await run('bench', '--board', 'ulx3s-85f', '--bits', '9600', '--ops', 'mul');
  await run('generate', '--preset', 'tiny', '--link', 'uart');
  read('manifest', 'rtl/manifest.json');
  await run('build', '--board', 'icebreaker');
  read('record', 'longhand-build/icebreaker/record.json');
  await run('flash', '--board', 'icebreaker');
  await run('ping', '--device', 'sim?preset=loopback', '--seconds', '1');
  await run('doctor');
  // Whether there is any advice depends on the machine.
  return lines.filter((line) => !line.startsWith('json doctor[].advice'));
}
