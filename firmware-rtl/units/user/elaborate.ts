import { LonghandError } from '../../../protocol/errors.js';
import { warnOnce } from '../../../protocol/warnings.js';
import { checkConfig, checkName, checkText, didYouMean } from '../../config-rules.js';
import type { Log } from '../../toolchain/run.js';
import { checkBuildInputs, VERILOG_NAME } from './build-inputs.js';
import { checkValuesHeld, overridesOf, type FoundParameter } from './parameters.js';
import { placeOf, type FoundPort } from './ports.js';
import { probe } from './probe.js';
import { absolutePath, listSources, type PlacedInputs } from './source-list.js';
import { asVerilog2005, readSources, type SourceFile } from './sources.js';
import { statsOf, UserFiles } from './user-files.js';
import { explainRefusal, VerilatorRefusal } from './verilator-messages.js';

export interface Elaborated {
  /** They go into the design as they are. */
  readonly files: SourceFile[];
  readonly ports: FoundPort[];
  readonly parameters: FoundParameter[];
  /** Empty, or the `#(…) ` that follows the module's name in an instance. */
  readonly overrides: string;
}

/** Gathers a module's files, and finds its ports with its parameters applied. Messages name the user's own files. */
export async function elaborate(
  inputs: PlacedInputs & { readonly name: string; readonly module: string },
  log: Log,
): Promise<Elaborated> {
  const { name, module, base, includeDirs = [] } = inputs;
  checkName('a unit name', name);
  checkText('module', module, VERILOG_NAME, 'a plain Verilog name');
  checkBuildInputs(inputs);
  for (const folder of includeDirs.map((each) => absolutePath(base, each)))
    checkConfig(statsOf(folder)?.isDirectory() === true, 'each of includeDirs', 'a folder', folder);

  const userFiles = new UserFiles();
  const list = listSources(inputs, userFiles, module);
  for (const warning of list.warnings) warnOnce(warning);
  const { files, parameters: values } = readSources(name, list, inputs.parameters ?? {}, userFiles);
  const overrides = overridesOf(values);
  const { ports, parameters, verilog2005 } = await probe(module, overrides, files, log).catch(
    async (error: unknown) => {
      if (!(error instanceof VerilatorRefusal)) throw error;
      if (error.strayParameter) throw await unknownParameter(error.strayParameter, module, files);
      throw explainRefusal(error, module, files, list);
    },
  );
  checkValuesHeld(module, values, parameters);
  return {
    files: files.map((file) => (verilog2005.includes(file.name) ? asVerilog2005(file) : file)),
    ports,
    parameters,
    overrides,
  };
}

async function unknownParameter(
  name: string,
  module: string,
  files: readonly SourceFile[],
): Promise<LonghandError> {
  // The module may not elaborate with its defaults, and then there is no list to choose from.
  const usual = await probe(module, '', files, () => undefined).catch(() => undefined);
  const known = usual?.parameters.map((parameter) => parameter.name) ?? [];
  const advice = didYouMean(name, known) || (usual ? `; it has ${known.join(', ') || 'none'}` : '');
  const message = `${placeOf(module, files, name)}: ${module} has no parameter ${name} that can be set${advice}`;
  return new LonghandError('INVALID_CONFIG', message);
}

/** Every path whose change matters: sources, lists, headers and data files. It runs no tool, and never throws. */
export function inputFilesOf(inputs: PlacedInputs & { readonly module?: string }): string[] {
  const userFiles = new UserFiles(true);
  try {
    for (const path of inputs.sources) userFiles.read(absolutePath(inputs.base, path));
    const list = listSources(inputs, userFiles, inputs.module);
    readSources('unit', list, inputs.parameters ?? {}, userFiles);
  } catch {
    // The build reports the fault, which lies in one of the files that were read up to it.
  }
  return userFiles.paths;
}
