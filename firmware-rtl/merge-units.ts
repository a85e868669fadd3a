// Puts the files of several units in one flat folder, which tools read as one compilation unit.
import { checkConfig } from './config-rules.js';
import { hashOf } from './hash.js';
import { codeOf, declarationsOf, macrosDefinedBy, mapStrings } from './verilog-text.js';
import { freeName, isUsersFile, type RtlFile } from './verilog.js';

interface Unit {
  readonly name: string;
  readonly files: readonly RtlFile[];
}

/**
 * Units share the files that they have in common. A user's unit that cannot, since it has other
 * defines or another module of the same name, gets copies of its own, with its modules renamed.
 */
export function mergeUnits(shell: readonly RtlFile[], units: readonly Unit[]): RtlFile[] {
  const all = [...shell, ...units.flatMap(({ files }) => files)];
  if (!all.some(isUsersFile)) return distinct(all);
  const ours = all.filter((file) => !isUsersFile(file));
  const kinds = new Map(units.map((unit) => [hashOf(unit.files.map(({ text }) => text)), unit]));

  const sharing: Unit[] = [];
  const apart: Unit[] = [];
  for (const unit of kinds.values()) {
    const shared = sharing.flatMap(({ files }) => files).filter(isUsersFile);
    const taken = [...ours, ...[...sharing, ...apart].flatMap(({ files }) => files)];
    const placed = withFilesNamed(unit, shared, taken);
    if (fitsAmong(placed, [...ours, ...shared])) sharing.push(placed);
    else apart.push(withModulesRenamed(withFilesNamed(unit, [], taken)));
  }
  // Those that stand apart come last, when no shared macro has to stay defined.
  const placed = [...sharing, ...apart];
  const files = placed.flatMap((unit, index) => withMacrosEnded(unit, placed.slice(index + 1)));
  return distinct([...shell, ...files]);
}

/** A user's file takes the name of its twin among `shared`, or else one that is not `taken`. */
function withFilesNamed(unit: Unit, shared: readonly RtlFile[], taken: readonly RtlFile[]): Unit {
  const used = [...taken, ...unit.files].map(({ name }) => name);
  const names = new Map<string, string>();
  for (const file of unit.files.filter(isUsersFile)) {
    const twin =
      shared.find(({ origin, isHeader }) => origin === file.origin && isHeader === file.isHeader) ??
      shared.find(({ name, text }) => name === file.name && text === file.text);
    const isTaken = taken.some(({ name }) => name.toLowerCase() === file.name.toLowerCase());
    const name = twin?.name ?? (isTaken ? freeName(file.name, unit.name, used) : file.name);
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

/**
 * A shared file is compiled once, so it must mean the same to each unit. And Verilator gives every
 * unit the first module of a name, with only a warning.
 */
function fitsAmong({ files }: Unit, others: readonly RtlFile[]): boolean {
  const own = files.filter(isUsersFile);
  const meaningOf = ({ text, macros = {} }: RtlFile): string =>
    text + JSON.stringify(Object.entries(macros).sort());
  const isAlike = own.every((file) =>
    others.every((other) => other.name !== file.name || meaningOf(other) === meaningOf(file)),
  );
  const strangers = others.filter((other) => !own.some(({ name }) => name === other.name));
  const declared = namesDeclaredIn(strangers);
  return isAlike && ![...namesDeclaredIn(own)].some((name) => declared.has(name));
}

function namesDeclaredIn(files: readonly RtlFile[]): Set<string> {
  const texts = files.filter(({ isData }) => !isData).map(({ text }) => text);
  return new Set(texts.flatMap(declarationsOf).map(({ name }) => name));
}

/** Whatever else has a module's name, such as one of its ports, is renamed with it. */
function withModulesRenamed({ name: unit, files }: Unit): Unit {
  const declared = namesDeclaredIn(files.filter(isUsersFile));
  const renamed = (text: string): string => {
    const code = codeOf(text);
    return text.replace(/(?<![\w$'])[A-Za-z_][\w$]*/g, (word, offset: number) =>
      declared.has(word) && code.startsWith(word, offset) ? `${word}__${unit}` : word,
    );
  };
  // Of a generated module, only the statement that is the instance of the user's.
  const instances = (text: string): string =>
    text.replace(/^ +\\?([\w$]+) +(?:#|\w+ \()(?:"[^"\n]*"|[^;"])*;/gm, (found, module: string) =>
      declared.has(module) ? renamed(found) : found,
    );
  const copyOf = (file: RtlFile): RtlFile => {
    const isUsersText = isUsersFile(file) || macrosDefinedBy(file.text).length > 0;
    return { ...file, text: (isUsersText ? renamed : instances)(file.text) };
  };
  return { name: unit, files: files.map((file) => (file.isData ? file : copyOf(file))) };
}

/** Undefines a user's macros after their unit, but not those of a file that a later unit shares. */
function withMacrosEnded({ name, files }: Unit, later: readonly Unit[]): readonly RtlFile[] {
  if (later.length === 0) return files;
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
