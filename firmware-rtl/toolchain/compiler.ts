import { LonghandError } from '../../protocol/errors.js';
import {
  canInstallWithApt,
  installsAllowed,
  installWithApt,
  toolMissing,
  USE_WSL,
  type SystemPackage,
} from './install.js';
import { askTool, type Log } from './run.js';

export interface Compiler {
  readonly command: string;
  readonly version: string;
  /** g++ 10 or later, whose profile-guided flags we know. */
  readonly isGcc: boolean;
}

export const COMPILER_PACKAGE: SystemPackage = {
  apt: 'g++',
  dnf: 'gcc-c++',
  pacman: 'gcc',
  macos: 'xcode-select --install',
};

/** The emulator's C++ needs POSIX: pipes on numbered descriptors, and pseudo-terminals. */
export const NO_EMULATOR_ON_WINDOWS = 'the emulator does not run on Windows itself';

export async function findCompiler(): Promise<Compiler | undefined> {
  const { CXX } = process.env;
  for (const command of CXX ? [CXX] : ['g++', 'clang++', 'c++']) {
    const version = await askTool(command, ['--version']);
    if (version !== undefined)
      return { command, version, isGcc: /^\S*(g\+\+|c\+\+)\S* \(.*\) [1-9]\d\./.test(version) };
  }
  return undefined;
}

/** The compiler for an emulator. */
export async function requireCompiler(log: Log): Promise<Compiler> {
  if (process.platform === 'win32')
    throw new LonghandError('TOOL_MISSING', `${NO_EMULATOR_ON_WINDOWS}; use ${USE_WSL}`);
  let compiler = await findCompiler();
  if (!compiler && process.env.CXX) {
    const message = `CXX names "${process.env.CXX}", which does not run; mend it or unset it`;
    throw new LonghandError('TOOL_MISSING', message);
  }
  if (!compiler && installsAllowed() && (await canInstallWithApt())) {
    await installWithApt([COMPILER_PACKAGE.apt], log);
    compiler = await findCompiler();
  }
  if (!compiler) throw toolMissing('A C++ compiler', COMPILER_PACKAGE);
  return compiler;
}
