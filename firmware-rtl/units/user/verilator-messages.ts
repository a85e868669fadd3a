// Puts what Verilator says of a user's module in a few lines, with what to do about it.
import { dirname, join } from 'node:path';
import { LonghandError } from '../../../protocol/errors.js';
import { didYouMean } from '../../config-rules.js';
import { withOrigins } from '../../generate.js';
import { declarationsOf, macrosDefinedBy, packagesUsedBy } from '../../verilog-text.js';
import { placeOf } from './ports.js';
import type { SourceList } from './source-list.js';
import type { SourceFile } from './sources.js';
import { namesInFolder, UserFiles } from './user-files.js';

/** The top level that holds the instance which is elaborated. */
export const PROBE_MODULE = 'lh_probe';

const SHOWN_WARNINGS = 3;
const SHOWN_ERRORS = 4;
// Releases of Verilator word these differently.
const STRAY_PARAMETER =
  'Parameter (?:pin )?not found:|attempts to override|non-parameter: Param|Duplicate parameter pin connection:';
const INTERFACE_PORT =
  /(\S+:\d+):\d+: (?:Unsupported: Interfaced port on top level|Parent instance's interface is not found)/;
/** The second is for a module that is not in the file of its name. */
const NO_MODULE =
  /(?:Cannot find file containing (?:module|interface)|Can't resolve module reference): '([^']+)'/g;
/** The errors that follow this one come of the macros that the header would have defined. */
const NO_HEADER = 'Cannot find include file';
/** Lines that speak of Verilator's manual, or of folders that hold only our copies. */
const NOISE =
  /^- |For error description|See the manual|In instance|Exiting due to|no search path|current working directory|Looked in|^ +(obj_dir\/)?[\w./-]+$/;

/** Its message is all that Verilator said. */
export class VerilatorRefusal extends Error {
  /** Where the first syntax error is. */
  get syntaxError(): { file: string; line: number } | undefined {
    const [, file, line] =
      /^%Error\S*: ([^:\s]+):(\d+):.*(?:syntax error|Unexpected '|Unsupported: SystemVerilog)/m.exec(
        this.message,
      ) ?? [];
    return file === undefined ? undefined : { file, line: Number(line) };
  }

  /** The first parameter that the description sets and the module does not offer. */
  get strayParameter(): string | undefined {
    const stray = `${PROBE_MODULE}\\.sv:.*(?:${STRAY_PARAMETER}) '([^']+)'`;
    return new RegExp(stray).exec(this.message)?.[1];
  }
}

export function briefWarnings(said: string, files: readonly SourceFile[]): string[] {
  const all = (said.match(/^%Warning.*/gm) ?? []).filter((line) => !line.includes(PROBE_MODULE));
  const isWidth = (line: string): number => Number(line.startsWith('%Warning-WIDTH'));
  const warnings = [...new Set(all)].sort((a, b) => isWidth(a) - isWidth(b));
  const more = warnings.length - SHOWN_WARNINGS;
  return [
    ...warnings.slice(0, SHOWN_WARNINGS).map((line) => withOrigins(line, { files })),
    ...(more > 0
      ? [`Verilator has ${more} more to warn of; "verilator --lint-only" shows all`]
      : []),
  ];
}

export function explainRefusal(
  refusal: VerilatorRefusal,
  module: string,
  files: readonly SourceFile[],
  list: SourceList,
): LonghandError {
  const said = refusal.message;
  const texts = files.filter(({ isData }) => !isData).map(({ text }) => text);
  const declared = texts.flatMap(declarationsOf).map(({ name }) => name);
  const missing = [...said.matchAll(NO_MODULE)].map(([, name = '']) => name);

  if (missing.includes(module)) {
    const home = homesBeside(list).get(module);
    const advice = home ? `; add ${home}, which does` : didYouMean(module, declared);
    const message = `no source declares the module ${module}${advice || `; they declare ${declared.slice(0, 8).join(', ') || 'none'}`}`;
    return new LonghandError('BUILD_FAILED', message, { cause: refusal });
  }
  const place = INTERFACE_PORT.exec(said)?.[1];
  if (place !== undefined) {
    const message = `${withOrigins(place, { files })}: this port is a SystemVerilog interface, which Longhand cannot drive; put ${module} in a module that has plain ports for its signals`;
    return new LonghandError('INVALID_CONFIG', message, { cause: refusal });
  }

  const lacksHeader = said.includes(NO_HEADER);
  const macros = (!lacksHeader && said.match(/(?<=directive not defined: ')`\w+/g)) || [];
  const packages = texts.flatMap((text) => [...packagesUsedBy(text)]);
  const lacking = [...new Set([...missing, ...packages, ...macros])].filter(
    (name) => !declared.includes(name),
  );
  const homes = lacking.length > 0 ? homesBeside(list) : undefined;
  const advice = lacking.flatMap((name) => {
    const home = homes?.get(name);
    const where = name.startsWith('`') ? 'the start of sources' : 'sources';
    return home ? `${name} is in ${home}; add that to ${where}` : [];
  });
  if (lacksHeader) advice.push('Add the folder that holds the header to includeDirs');

  const errors = said
    .split(/^(?=%)/m)
    .filter((block) => block.startsWith('%Error') && (!lacksHeader || block.includes(NO_HEADER)))
    .map((block) => block.trimEnd().split('\n'))
    .map((lines) => lines.filter((line) => !NOISE.test(line)).join('\n'))
    .filter((block) => block.startsWith('%'));
  const shown = withOrigins(errors.slice(0, SHOWN_ERRORS).join('\n') || said, { files }).replace(
    new RegExp(`${PROBE_MODULE}\\.sv:[\\d:]+`, 'g'),
    "the description's parameters:",
  );
  const from = placeOf(module, files).replace(/:\d+$/, '');
  const message = [`Verilator cannot build ${module} from ${from}:`, shown, ...advice].join('\n');
  return new LonghandError('BUILD_FAILED', message, { cause: refusal });
}

/** The file that declares each name or `macro, of those that lie beside a source or in an include folder. */
function homesBeside({ sources, includeDirs }: SourceList): Map<string, string> {
  const files = new UserFiles(true);
  const namesIn = (text: string): string[] => [
    ...declarationsOf(text).map(({ name }) => name),
    ...macrosDefinedBy(text).map(({ name }) => `\`${name}`),
  ];
  const paths = [...new Set([...sources.map((path) => dirname(path)), ...includeDirs])]
    .flatMap((folder) => namesInFolder(folder).map((name) => join(folder, name)))
    .filter((path) => /\.s?vh?$/.test(path) && !sources.includes(path));
  return new Map(
    paths.toReversed().flatMap((path) => namesIn(files.read(path)).map((name) => [name, path])),
  );
}
