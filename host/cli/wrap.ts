import { InvalidArgumentError, type Command } from 'commander';
import { logToStderr } from '../../firmware-rtl/toolchain/run.js';
import type { BuildValue } from '../../firmware-rtl/units/user/build-inputs.js';
import { wrapModule } from '../../firmware-rtl/units/user/wrap/wrap.js';

type Settings = Record<string, BuildValue>;

interface WrapOptions {
  readonly module?: string;
  readonly includeDir?: string[];
  readonly define?: Settings;
  readonly parameter?: Settings;
  readonly dataFile?: string[];
}

export function addWrap(program: Command): void {
  program
    .command('wrap')
    .description("print a first description of a core, from its module's ports")
    .argument('<files...>', 'Verilog and SystemVerilog files, or .f lists of them')
    .option('--module <name>', 'the module to describe (default: the one that no other uses)')
    .option('-I, --include-dir <folder>', 'where headers are; may be repeated', addPath)
    .option('-D, --define <name[=text]>', 'a macro; may be repeated', addDefine)
    .option('-G, --parameter <name=value>', 'a parameter; may be repeated', addParameter)
    .option('--data-file <file>', 'a file that $readmemh reads; may be repeated', addPath)
    .action(async (sources: string[], options: WrapOptions) => {
      const inputs = {
        base: process.cwd(),
        module: options.module,
        sources,
        includeDirs: options.includeDir,
        defines: options.define,
        parameters: options.parameter,
        dataFiles: options.dataFile,
      };
      process.stdout.write(await wrapModule(inputs, logToStderr));
    });
}

function addPath(path: string, earlier: string[] = []): string[] {
  return [...earlier, path];
}

function addDefine(setting: string, earlier?: Settings): Settings {
  const [name = '', text] = setting.split(/=(.*)/s);
  return {
    ...earlier,
    [name]: /^(0|[1-9]\d{0,8})$/.test(text ?? '') ? Number(text) : (text ?? true),
  };
}

function addParameter(setting: string, earlier?: Settings): Settings {
  const [name = '', text] = setting.split(/=(.*)/s);
  if (text === undefined) throw new InvalidArgumentError('It must be NAME=VALUE.');
  return { ...earlier, [name]: parameterValue(text) };
}

function parameterValue(text: string): BuildValue {
  if (/^-?\d+\.\d+(e[-+]?\d+)?$/i.test(text)) return Number(text);
  if (text === 'true' || text === 'false') return text === 'true';
  if (!/^(-?\d+|0x[\da-f]+)$/i.test(text)) return text.replace(/^"(.*)"$/s, '$1');
  return Number.isSafeInteger(Number(text)) ? Number(text) : BigInt(text);
}
