import { LonghandError } from '../../protocol/errors.js';
import { cachedFolder } from './cache.js';
import { askTool, runTool, type Log } from './run.js';
import { systemFamily } from './system.js';

/** A tool's package under each of Linux's package managers, and whole commands elsewhere. */
export interface SystemPackage {
  readonly apt: string;
  readonly dnf: string;
  /** pacman's and apk's names default to apt's. zypper's is always dnf's. */
  readonly pacman?: string;
  readonly apk?: string;
  readonly macos: string;
  /** Default: use WSL. */
  readonly windows?: string;
}

export const USE_WSL = 'wsl --install, and then run Longhand inside WSL';

export function installsAllowed(): boolean {
  return !process.env.LONGHAND_NO_INSTALL;
}

/** The command that a person would run to install the package here. */
export function installCommand(names: SystemPackage): string {
  const { apt, dnf, pacman = apt, apk = apt, macos, windows = USE_WSL } = names;
  const commands = {
    apt: `sudo apt-get install ${apt}`,
    dnf: `sudo dnf install ${dnf}`,
    pacman: `sudo pacman -S ${pacman}`,
    zypper: `sudo zypper install ${dnf}`,
    apk: `sudo apk add ${apk}`,
    macos,
    windows,
  };
  const family = systemFamily();
  return family ? commands[family] : `your package manager; on Debian, one would install ${apt}`;
}

export function toolMissing(what: string, system: SystemPackage, why = ''): LonghandError {
  const message = `${what} is missing${why && ` (${why})`}. Install it with: ${installCommand(system)}`;
  return new LonghandError('TOOL_MISSING', message);
}

/** The version of `python3`, such as "3.11", if it has pip. */
export async function pythonWithPip(): Promise<string | undefined> {
  const banner = await askTool('python3', ['-m', 'pip', '--version']);
  return banner === undefined ? undefined : (/\(python ([\d.]+)\)/.exec(banner)?.[1] ?? 'unknown');
}

export async function hasPip(): Promise<boolean> {
  return (await pythonWithPip()) !== undefined;
}

/** Unpacks wheels into a cache entry, which needs neither root nor a virtual environment. */
export function installWheels(
  entry: string,
  pipArguments: readonly string[],
  log: Log,
): Promise<string> {
  return cachedFolder(entry, log, async (folder) => {
    log(`Installing ${entry} from PyPI into the cache; this happens once`);
    const options = ['--quiet', '--disable-pip-version-check', '--only-binary', ':all:'];
    await runTool('python3', [
      '-m',
      'pip',
      'install',
      ...options,
      '--target',
      folder,
      ...pipArguments,
    ]);
  });
}

/** Whether apt-get can install here: only as root, as in CI, so nobody is asked for a password. */
export async function canInstallWithApt(): Promise<boolean> {
  if (process.platform !== 'linux' || process.getuid?.() !== 0) return false;
  return (await askTool('apt-get', ['--version'])) !== undefined;
}

export async function installWithApt(packages: readonly string[], log: Log): Promise<void> {
  log(`Installing ${packages.join(', ')} with apt-get; this happens once`);
  const options = { env: { DEBIAN_FRONTEND: 'noninteractive' } };
  const patience = ['-o', 'DPkg::Lock::Timeout=300', '-qq'];
  // One unreachable source fails the update, though the others may serve the package.
  await runTool('apt-get', [...patience, 'update'], options).catch(() => undefined);
  await runTool(
    'apt-get',
    [...patience, 'install', '-y', '--no-install-recommends', ...packages],
    options,
  );
}
