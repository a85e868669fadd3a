// Other systems are played by changing what Node says of this one, and tools by scripts.
import { mkdtempSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { SerialPort } from 'serialport';
import { afterEach, expect, it, vi } from 'vitest';
import { COMPILER_PACKAGE } from '../../../firmware-rtl/toolchain/compiler.js';
import { installCommand } from '../../../firmware-rtl/toolchain/install.js';
import { requireVerilator } from '../../../firmware-rtl/toolchain/verilator.js';
import { CHECKS } from '../../../host/cli/doctor-checks.js';
import { open } from '../../../host/index.js';
import { FT231X, FT232H } from '../../../host/link/ftdi/chips.js';
import { FtdiModel } from '../../../host/link/ftdi/model.js';
import { longhand, scratchFolder } from '../support/command.js';
import { quiet } from '../support/devices.js';

const system = vi.hoisted(() => ({ release: 'ID=debian', getDevices: async () => [] }));
vi.mock('usb', () => ({ usb: system }));
vi.mock('node:fs', async (original) => {
  const fs = await original();
  const read = (path, ...rest) =>
    path === '/etc/os-release' ? system.release : fs.readFileSync(path, ...rest);
  return { ...fs, readFileSync: read };
});

const folder = scratchFolder();

afterEach(() => {
  vi.restoreAllMocks();
  vi.unstubAllEnvs();
  system.release = 'ID=debian';
});

function pretend(properties) {
  for (const [name, value] of Object.entries(properties))
    vi.spyOn(process, name, 'get').mockReturnValue(value);
}

/** Leaves only these shell scripts on PATH, and an empty cache. */
function onlyTools(scripts = {}) {
  const bin = mkdtempSync(join(folder, 'bin-'));
  for (const [name, script] of Object.entries(scripts))
    writeFileSync(join(bin, name), `#!/bin/sh\n${script}\n`, { mode: 0o755 });
  vi.stubEnv('PATH', bin);
  vi.stubEnv('CXX', '');
  vi.stubEnv('LONGHAND_NO_INSTALL', '');
  vi.stubEnv('LONGHAND_CACHE', join(bin, 'cache'));
}

const python = (version) => `[ "$3" = --version ] && echo "pip 23 from /lib (python ${version})"`;

it.each([
  ['ID=linuxmint\nID_LIKE="ubuntu debian"', 'sudo apt-get install g++'],
  ['ID="rocky"\nID_LIKE="rhel centos fedora"', 'sudo dnf install gcc-c++'],
  ['ID=manjaro\nID_LIKE=arch', 'sudo pacman -S gcc'],
  ['ID="opensuse-tumbleweed"\nID_LIKE="opensuse suse"', 'sudo zypper install gcc-c++'],
  ['ID=alpine', 'sudo apk add g++'],
  ['ID=nixos\nBUILD_ID=debian', 'your package manager; on Debian, one would install g++'],
])('names the package manager of %j', (release, command) => {
  pretend({ platform: 'linux' });
  system.release = release;
  expect(installCommand(COMPILER_PACKAGE)).toBe(command);
});

it('refuses the emulator on Windows, and advises WSL and nothing of Linux', async () => {
  pretend({ platform: 'win32' });
  await expect(open('sim')).rejects.toMatchObject({
    code: 'TOOL_MISSING',
    message: expect.stringMatching(/not run on Windows.*WSL/),
  });
  onlyTools({ python3: python('3.12') });
  const findings = await Promise.all(Object.values(CHECKS).map((check) => check()));
  expect(findings.filter(({ ok }) => !ok)).toMatchObject(
    Array(2).fill({ fix: expect.stringContaining('WSL') }),
  );
  expect(JSON.stringify(findings)).not.toMatch(/apt-get|sudo|udev|will be built/);
});

it.each([
  ['linux', 'arm64', '3.12', 'on linux arm64', 'sudo apt-get install verilator'],
  ['darwin', 'x64', '3.12', 'on darwin x64', 'brew install verilator'],
  ['darwin', 'arm64', '3.9', 'needs Python 3.10', 'brew install verilator'],
])(
  'says why %s %s with Python %s has no Verilator wheel',
  async (platform, arch, version, why, fix) => {
    pretend({ platform, arch });
    onlyTools({ python3: python(version) });
    expect(await CHECKS.verilator()).toEqual({
      ok: false,
      detail: expect.stringContaining(why),
      fix,
    });
    await expect(requireVerilator(quiet)).rejects.toThrow(RegExp(`${why}.*${fix}`));
  },
);

it('offers the wheel where there is one, and no package that is too old', async () => {
  pretend({ platform: 'linux', arch: 'x64' });
  onlyTools({ python3: python('3.10') });
  expect((await CHECKS.verilator()).fix).toBe('longhand demo');
  onlyTools({ verilator: 'echo Verilator 4.038' });
  expect((await CHECKS.verilator()).fix).toMatch(/from source.*4\.038/);
});

it.each([
  ['20.9.0', false],
  ['20.18.3', false],
  ['20.19.0', true],
  ['22.1.0', true],
])('holds Node %s against the floor', (node, ok) => {
  pretend({ versions: { ...process.versions, node } });
  expect(CHECKS.node().ok).toBe(ok);
});

it.each([
  ['compiler', { 'g++': 'echo g++ 4.8' }, 'C++17'],
  ['verilator', { verilator: 'echo Verilator 5.020' }, 'verilated.h'],
  ['loader', { openFPGALoader: 'echo no libftdi >&2; exit 127' }, 'no libftdi'],
])('finds a %s that is there but broken', async (check, scripts, cause) => {
  onlyTools(scripts);
  expect(await CHECKS[check]()).toMatchObject({
    ok: false,
    detail: expect.stringContaining(cause),
  });
});

it('lists chips by address, and does not take a failed listing for an empty one', async () => {
  pretend({ platform: 'darwin' });
  vi.spyOn(system, 'getDevices')
    .mockResolvedValueOnce([new FtdiModel(FT231X, {}, 'K1'), new FtdiModel(FT232H, {}, null)])
    .mockRejectedValueOnce(new Error('the bus failed'));
  expect((await CHECKS.usb()).detail).toContain('FT231X usb:K1, FT232H usb?mode=fifo');
  expect(await CHECKS.usb()).toMatchObject({
    ok: false,
    detail: expect.stringMatching(/bus failed/),
  });
});

it('says "absent", not "ok", of a tool that only a board needs', async () => {
  onlyTools();
  const { status, stdout } = await longhand(['doctor']);
  expect([status, stdout]).toEqual([3, expect.stringMatching(/^absent +loader/m)]);
});

it.each([
  ['linux', 'Error: Permission denied, cannot open', 'usermod -aG dialout'],
  ['darwin', 'Error: Permission denied, cannot open', 'owner and mode'],
  ['darwin', 'Error: Inappropriate ioctl for device calling ioctl(.., IOSSIOSPEED', '?baud=230400'],
  ['win32', 'Opening COM3: Access denied', 'in use by another program'],
  ['win32', 'Opening COM3: File not found', 'no such port'],
])('explains what %s means by "%s"', async (platform, said, advice) => {
  pretend({ platform });
  vi.spyOn(SerialPort.binding, 'open').mockRejectedValue(new Error(said));
  await expect(open('serial:port')).rejects.toThrow(advice);
});
