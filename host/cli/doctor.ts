import { Option, type Command } from 'commander';
import { parseAddress } from '../link/address.js';
import { udevRule } from '../link/ftdi/udev.js';
import { checkDevice, CHECKS, type Finding } from './doctor-checks.js';
import { ExitStatus } from './exit-status.js';
import { jsonOption } from './options.js';
import { printJson } from './output.js';

interface DoctorOptions {
  readonly device?: string;
  readonly udevRule?: boolean;
  readonly json?: boolean;
}

export function addDoctor(program: Command): void {
  program
    .command('doctor')
    .description('say what is missing, and the command that mends it')
    .option('--device <address>', 'also connect to this device (default: LONGHAND_DEVICE)')
    .addOption(
      new Option('--udev-rule', 'only print the udev rule for FTDI chips').conflicts('json'),
    )
    .addOption(jsonOption())
    .action(doctor);
}

async function doctor({
  device = process.env.LONGHAND_DEVICE?.trim(),
  udevRule: onlyRule,
  json,
}: DoctorOptions): Promise<void> {
  if (onlyRule) {
    console.log(udevRule());
    return;
  }
  if (device) parseAddress(device);
  const checks = device ? { ...CHECKS, device: () => checkDevice(device) } : CHECKS;
  for (const [check, examine] of Object.entries(checks)) {
    const finding = await examine();
    if (!finding.ok) process.exitCode = ExitStatus.NoDevice;
    if (json) printJson({ check, ...finding });
    else printFinding(check, finding);
  }
}

function printFinding(check: string, { ok, absent, detail, fix, advice }: Finding): void {
  const verdict = !ok ? 'PROBLEM' : absent ? 'absent' : 'ok';
  console.log(`${verdict.padEnd(7)} ${check.padEnd(11)} ${detail}`);
  if (fix) console.log(`${' '.repeat(20)}mend it with: ${fix}`);
  if (advice) console.log(`${' '.repeat(20)}${advice}`);
}
