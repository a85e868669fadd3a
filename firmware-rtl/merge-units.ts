// Puts the files of several units in one flat folder, which tools read as one compilation unit.
import { LonghandError } from '../protocol/errors.js';
import { checkConfig } from './config-rules.js';
import { declarationsOf, macrosDefinedBy, mapStrings } from './verilog-text.js';
import { freeName, isUsersFile, type RtlFile } from './verilog.js';

interface Unit {
  readonly name: string;
  readonly files: readonly RtlFile[];
}

const APART = 'so they cannot be in one design; build them one at a time';

/** Units share the files that they have in common. A user's file is renamed if its name is taken. */
export function mergeUnits(shell: readonly RtlFile[], units: readonly Unit[]): RtlFile[] {
  const ours = [...shell, ...units.flatMap(({ files }) => files)].filter(
    (file) => !isUsersFile(file),
  );
  const placed: Unit[] = [];
  for (const unit of units) {
    const earlier = placed.flatMap(({ files }) => files).filter(isUsersFile);
    placed.push(unit.files.some(isUsersFile) ? placedAmong(unit, earlier, ours) : unit);
  }
  const all = [{ name: 'the shell', files: shell }, ...placed];
  if (units.some(({ files }) => files.some(isUsersFile))) {
    checkSharedFiles(placed);
    checkDeclarations(all);
  }
  return distinct(all.flatMap((unit, index) => withMacrosEnded(unit, all.slice(index + 1))));
}

function placedAmong(unit: Unit, earlier: readonly RtlFile[], ours: readonly RtlFile[]): Unit {
  const taken = [...earlier, ...ours];
  const used = [...taken, ...unit.files].map(({ name }) => name);
  const names = new Map<string, string>();
  for (const file of unit.files.filter(isUsersFile)) {
    const shared =
      earlier.find(
        ({ origin, isHeader }) => origin === file.origin && isHeader === file.isHeader,
      ) ?? earlier.find(({ name, text }) => name === file.name && text === file.text);
    const isTaken = taken.some(({ name }) => name.toLowerCase() === file.name.toLowerCase());
    const name = shared?.name ?? (isTaken ? freeName(file.name, unit.name, used) : file.name);
    used.push(name);
    names.set(file.name, name);
  }
  const files = unit.files.map((file) => ({
    ...file,
    name: isUsersFile(file) ? (names.get(file.name) ?? file.name) : file.name,
    text: file.isData ? file.text : mapStrings(file.text, (name) => names.get(name) ?? name),
  }));
  return { name: unit.name, files };
}

/** A shared file is compiled once, so it must mean the same to every unit that has it. */
function checkSharedFiles(units: readonly Unit[]): void {
  const first = new Map<string, { unit: string; file: RtlFile }>();
  for (const { name: unit, files } of units) {
    for (const file of files.filter(isUsersFile)) {
      const other = first.get(file.name) ?? { unit, file };
      first.set(file.name, other);
      const macro = Object.keys({ ...file.macros, ...other.file.macros }).find(
        (name) => file.macros?.[name] !== other.file.macros?.[name],
      );
      if (macro === undefined && file.text === other.file.text) continue;
      const how = macro ? `define ${macro} differently` : 'give it different headers or data files';
      const message = `${other.unit} and ${unit} share ${file.origin} but ${how}, ${APART}`;
      throw new LonghandError('INVALID_CONFIG', message);
    }
  }
}

/** Verilator would give every unit the first module of a name, with only a warning. */
function checkDeclarations(units: readonly Unit[]): void {
  const first = new Map<string, { unit: Unit; file: RtlFile; code: string }>();
  for (const unit of units) {
    for (const file of unit.files.filter(({ isData }) => !isData)) {
      for (const { kind, name, code: spaced } of declarationsOf(file.text)) {
        const code = spaced.replace(/\s+/g, ' ');
        const other = first.get(name) ?? { unit, file, code };
        first.set(name, other);
        if (other.code === code || unit.files.some((own) => own.name === other.file.name)) continue;
        const places = [other.file, file].map((each) => each.origin ?? each.name).join(' and ');
        const message = `${other.unit.name} and ${unit.name} each have their own ${kind} ${name}, in ${places}; rename one`;
        throw new LonghandError('INVALID_CONFIG', message);
      }
    }
  }
}

/** Undefines a user's macros after their unit, but not those of a file that a later unit shares. */
function withMacrosEnded({ name, files }: Unit, later: readonly Unit[]): readonly RtlFile[] {
  if (later.length === 0 || !files.some(isUsersFile)) return files;
  const laterNames = new Set(later.flatMap((unit) => unit.files.map((file) => file.name)));
  const macrosOf = (some: readonly RtlFile[]): string[] =>
    some.flatMap(({ text }) => macrosDefinedBy(text).map((macro) => macro.name));
  const kept = new Set(macrosOf(files.filter((file) => laterNames.has(file.name))));
  const ended = [...new Set(macrosOf(files))].filter((macro) => !kept.has(macro));
  if (ended.length === 0) return files;
  const undefs = ended.map((macro) => `\`undef ${macro}\n`).join('');
  const text = `// Keeps the macros of ${name} from the units that follow.\n\n${undefs}`;
  return [...files, { name: `lh_${name}_undefines.sv`, text }];
}

/** Copies of one unit share their files; different units must not share a module's name. */
function distinct(files: readonly RtlFile[]): RtlFile[] {
  const byName = new Map<string, RtlFile>();
  for (const file of files) {
    const same = (byName.get(file.name) ?? file).text === file.text;
    checkConfig(same, 'units that differ', 'named differently', `two versions of ${file.name}`);
    byName.set(file.name, file);
  }
  return [...byName.values()];
}
