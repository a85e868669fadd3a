import { existsSync } from 'node:fs';
import { LonghandError } from '../../protocol/errors.js';
import { cachedFolder } from './cache.js';
import { askTool, runTool, type Log } from './run.js';

/** A tool's package under each system package manager. */
export interface SystemPackage {
  readonly apt: string;
  readonly dnf: string;
  readonly macos: string;
}

export function installsAllowed(): boolean {
  return !process.env.LONGHAND_NO_INSTALL;
}

/** The command that a person would run to install the package here. */
export function installCommand({ apt, dnf, macos }: SystemPackage): string {
  if (process.platform === 'darwin') return macos;
  return existsSync('/etc/fedora-release') || existsSync('/etc/redhat-release')
    ? `sudo dnf install ${dnf}`
    : `sudo apt-get install ${apt}`;
}

export function toolMissing(what: string, system: SystemPackage, why = ''): LonghandError {
  const message = `${what} is missing${why && ` (${why})`}. Install it with: ${installCommand(system)}`;
  return new LonghandError('TOOL_MISSING', message);
}

export async function hasPip(): Promise<boolean> {
  return (await askTool('python3', ['-m', 'pip', '--version'])) !== undefined;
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

/** Only root can, as in a CI container; nobody is ever asked for a password. */
export async function canInstallWithApt(): Promise<boolean> {
  return process.getuid?.() === 0 && (await askTool('apt-get', ['--version'])) !== undefined;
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
