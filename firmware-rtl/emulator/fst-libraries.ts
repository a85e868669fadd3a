// The compression libraries that Verilator's FST writer needs: zlib, and in later versions LZ4.
import { existsSync } from 'node:fs';
import { rm } from 'node:fs/promises';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import {
  canInstallWithApt,
  installsAllowed,
  installWithApt,
  toolMissing,
  type SystemPackage,
} from '../toolchain/install.js';
import { runTool } from '../toolchain/run.js';
import type { Tools } from './shared-builds.js';

interface Library {
  readonly name: string;
  /** A program that builds only if the library can be used. */
  readonly probe: string;
  /** The linker's flags to try, in turn. */
  readonly spellings: readonly string[];
  readonly system: SystemPackage;
}

const ZLIB: Library = {
  name: 'zlib',
  probe: '#include <zlib.h>\nint main() { return !compressBound(1); }\n',
  spellings: ['-lz'],
  system: {
    apt: 'zlib1g-dev',
    dnf: 'zlib-devel',
    pacman: 'zlib',
    apk: 'zlib-dev',
    macos: 'xcode-select --install',
  },
};

const LZ4: Library = {
  name: 'LZ4',
  probe: '#include <lz4.h>\nint main() { return !LZ4_compressBound(1); }\n',
  // Without its development package, the library has only its versioned name.
  spellings: ['-llz4', '-l:liblz4.so.1'],
  system: {
    apt: 'liblz4-dev',
    dnf: 'lz4-devel',
    pacman: 'lz4',
    apk: 'lz4-dev',
    macos: 'brew install lz4',
  },
};

/** Homebrew's folder on Apple silicon, which the compiler does not search by itself. */
const HOMEBREW = process.platform === 'darwin' ? ['/opt/homebrew'] : [];

/** The flags with which the compiler finds the libraries' headers. The system's own win. */
export const FST_HEADER_FLAGS = [
  ...HOMEBREW.flatMap((prefix) => ['-idirafter', join(prefix, 'include')]),
  ...['-idirafter', fileURLToPath(new URL('fallback', import.meta.url))],
];

const LIBRARY_PATH_FLAGS = HOMEBREW.flatMap((prefix) => ['-L', join(prefix, 'lib')]);

/** The linker's flags for the FST writer. They are tried out in `work`. */
export async function requireFstLibraries(tools: Tools, work: string): Promise<string[]> {
  const hasOwnLz4 = !existsSync(join(tools.verilator.root, 'include', 'fstcpp'));
  const flags = [...LIBRARY_PATH_FLAGS];
  for (const library of hasOwnLz4 ? [ZLIB] : [ZLIB, LZ4]) {
    let flag = await workingFlag(library, tools, work);
    if (!flag && installsAllowed() && (await canInstallWithApt())) {
      await installWithApt([library.system.apt], tools.log);
      flag = await workingFlag(library, tools, work);
    }
    if (!flag) throw toolMissing(library.name, library.system, 'FST needs it; VCD does not');
    flags.push(flag);
  }
  await rm(join(work, 'a.out'));
  return flags;
}

async function workingFlag(
  { probe, spellings }: Library,
  { compiler }: Tools,
  cwd: string,
): Promise<string | undefined> {
  for (const flag of spellings) {
    const args = [...FST_HEADER_FLAGS, '-x', 'c++', '-', ...LIBRARY_PATH_FLAGS, flag];
    const builds = await runTool(compiler.command, args, { cwd, input: probe }).then(
      () => true,
      () => false,
    );
    if (builds) return flag;
  }
  return undefined;
}
