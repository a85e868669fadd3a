import { readFileSync } from 'node:fs';

/** Linux distributions by their package manager, and the two other systems. */
type SystemFamily = 'apt' | 'dnf' | 'pacman' | 'zypper' | 'apk' | 'macos' | 'windows';

/** Each distribution's package manager, by its ID in /etc/os-release. */
const LINUX_FAMILIES = new Map<string, SystemFamily>([
  ['debian', 'apt'],
  ['ubuntu', 'apt'],
  ['fedora', 'dnf'],
  ['rhel', 'dnf'],
  ['arch', 'pacman'],
  ['suse', 'zypper'],
  ['alpine', 'apk'],
]);

/** This system's family, or nothing if its package manager is unknown. */
export function systemFamily(): SystemFamily | undefined {
  if (process.platform === 'darwin') return 'macos';
  if (process.platform === 'win32') return 'windows';
  try {
    const lines = readFileSync('/etc/os-release', 'utf8').match(/(?<=^ID(_LIKE)?=).*/gm) ?? [];
    const names = lines.flatMap((line) => line.split(/\W+/));
    return names.map((name) => LINUX_FAMILIES.get(name)).find(Boolean);
  } catch {
    return undefined;
  }
}

/** The group that may open serial ports on Linux. */
export function serialGroup(): string {
  return systemFamily() === 'pacman' ? 'uucp' : 'dialout';
}
