// A Linux guest for QEMU, put together from Debian's packages, this Node and this checkout.
import { cpSync, readdirSync, writeFileSync } from 'node:fs';
import { join, relative } from 'node:path';
import { cachedFolder } from '../../../firmware-rtl/toolchain/cache.js';
import { canInstallWithApt, installWithApt } from '../../../firmware-rtl/toolchain/install.js';
import { askTool, logToStderr, runTool } from '../../../firmware-rtl/toolchain/run.js';
import { ROOT } from './command.js';

export const QEMU = 'qemu-system-x86_64';
const MODULES = ['usb-common', 'usbcore', 'xhci-hcd', 'xhci-pci', 'usbserial', 'ftdi_sio'];

const INIT = `#!/bin/busybox sh
/bin/busybox mkdir -p /proc /sys /dev
/bin/busybox mount -t proc proc /proc
/bin/busybox mount -t sysfs sys /sys
/bin/busybox mount -t devtmpfs dev /dev
for module in ${MODULES.join(' ')}; do /bin/busybox insmod /modules/$module.ko; done
/bin/node /longhand/hil-tests/tests/usb-stack/guest.mjs
echo "EXIT $?"
/bin/busybox poweroff -f
`;

async function requireQemu() {
  if (
    process.platform !== 'linux' ||
    process.arch !== 'x64' ||
    !(await askTool('apt-get', ['--version']))
  ) {
    throw new Error(
      'this test builds its guest from Debian packages, so it needs Debian on x86-64',
    );
  }
  if (await askTool(QEMU, ['--version'])) return;
  if (!(await canInstallWithApt()))
    throw new Error('QEMU is missing: sudo apt-get install qemu-system-x86');
  await installWithApt(['qemu-system-x86'], logToStderr);
}

/** Unpacks the kernel, its modules and busybox; none of them is installed. */
function guestParts() {
  return cachedFolder('usb-stack-guest-1', logToStderr, async (folder) => {
    if (await canInstallWithApt()) await runTool('apt-get', ['-qq', 'update']).catch(() => {});
    const kernel = /Depends: (linux-image-\S+)/.exec(
      await runTool('apt-cache', ['depends', 'linux-image-amd64']),
    )[1];
    logToStderr(`Fetching ${kernel} and busybox-static for the guest`);
    await runTool('apt-get', ['download', kernel, 'busybox-static'], { cwd: folder });
    for (const name of readdirSync(folder))
      await runTool('dpkg-deb', ['-x', name, 'unpacked'], { cwd: folder });
    const files = readdirSync(join(folder, 'unpacked'), { recursive: true });
    const keep = (pattern, name) =>
      cpSync(
        join(
          folder,
          'unpacked',
          files.find((path) => pattern.test(path)),
        ),
        join(folder, name),
      );
    keep(/^boot\/vmlinuz-/, 'vmlinuz');
    keep(/bin\/busybox$/, 'busybox');
    for (const module of MODULES)
      keep(new RegExp(`/${module}\\.ko(\\.xz)?$`), `modules/${module}.ko`);
    await runTool(
      'rm',
      ['-rf', 'unpacked', ...readdirSync(folder).filter((name) => name.endsWith('.deb'))],
      { cwd: folder },
    );
  });
}

/** Returns QEMU's arguments for booting the guest. */
export async function buildGuest(folder) {
  await requireQemu();
  const parts = await guestParts();
  const root = join(folder, 'root');
  const put = (from, to) => cpSync(from, join(root, to), { recursive: true, dereference: true });

  put(join(parts, 'busybox'), 'bin/busybox');
  put(join(parts, 'modules'), 'modules');
  put(process.execPath, 'bin/node');
  const packages = (
    await runTool('npm', ['ls', '--omit=dev', '--all', '--parseable'], { cwd: ROOT })
  )
    .trim()
    .split('\n')
    .slice(1);
  for (const path of [
    'package.json',
    'dist',
    'hil-tests/tests/usb-stack/guest.mjs',
    'hil-tests/tests/support/link-contract.mjs',
    ...packages.map((each) => relative(ROOT, each)),
  ]) {
    put(join(ROOT, path), join('longhand', path));
  }
  const addons = readdirSync(root, { recursive: true }).filter((path) =>
    /linux-x64.*(gnu|glibc)\.node$/.test(path),
  );
  const linked = await runTool('ldd', [
    process.execPath,
    ...addons.map((path) => join(root, path)),
  ]);
  for (const library of new Set(linked.match(/\/\S+(?= \(0x)/g))) put(library, library);
  writeFileSync(join(root, 'init'), INIT, { mode: 0o755 });

  await runTool(
    'sh',
    ['-c', 'chmod -R a+rX . && find . | bin/busybox cpio -o -H newc > ../initramfs'],
    { cwd: root },
  );
  return [
    '-kernel',
    join(parts, 'vmlinuz'),
    '-initrd',
    join(folder, 'initramfs'),
    '-append',
    'console=ttyS0 quiet panic=-1',
    '-no-reboot',
  ];
}
