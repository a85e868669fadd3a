// What makes the waveform of a user's core hold that module alone. recorder.h picks its cycles.
import { readdir, readFile, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import type { Design } from '../generate.js';
import { TOP_MODULE } from '../shell/top.js';

export const CORE_PROBE = 'lh_core_probe.sv';

/** The instances from the model's root down to the core. */
const CORE_PATH = ['TOP', TOP_MODULE, 'u_core', 'u_unit0', 'u_core'];

/** Lines for a Verilator configuration file. */
export const TRACE_ONLY_CORE = [
  'tracing_off -scope "*"',
  `tracing_on -scope "*${CORE_PATH.slice(1).join('.')}.*"`,
];

/** The name of the user's module, if the design's one unit is a core. */
export function coreOf({ preset: { slots } }: Design): string | undefined {
  const unit = slots[0]?.unit;
  // A plain unit's family is its name, which may be "core" too.
  if (slots.length > 1 || unit?.family !== 'core') return undefined;
  const adapter = unit.files.find(({ name }) => name === `${unit.module}.sv`)?.text ?? '';
  if (!/\blh_bench_control\b/.test(adapter)) return undefined;
  const instances = [
    ...adapter.replace(/\bu_core \([^]*/, '').matchAll(/^ {2}([A-Za-z_]\w*) (#\(|$)/gm),
  ];
  return instances.at(-1)?.[1] ?? unit.name;
}

/**
 * Makes the core the waveform's top scope, under its module's name. Verilator has no option for
 * that, so the model's calls that open the scopes of `CORE_PATH` are sent through `shown_scope`.
 */
export async function liftCoreScope(model: string, module: string): Promise<void> {
  const name = String.raw`"(?:${CORE_PATH.join('|')}) ?"|[^,;]*vlSymsp->name\(\)[^,;]*?`;
  const opening = new RegExp(
    String.raw`^(.*(?:push(?:Name)?Prefix\(|PUSH_PREFIX\(tracep, ))(${name})((?:,.*)?\);)$`,
    'gm',
  );
  const path = CORE_PATH.map((instance) => `"${instance}"`).join(', ');
  const lifted = (_: string, call: string, instance: string, rest: string): string => {
    // An array's name opens no scope, so one with no name leaves no mark.
    const kind = rest.replace(/(\w+)::SCOPE_MODULE/, '(scope.empty() ? $1::ARRAY_UNPACKED : $&)');
    return `{ const std::string scope = shown_scope(${instance}, {${path}}, "${module}");
      ${call}scope.c_str()${kind} }`;
  };
  for (const file of (await readdir(model)).filter((each) => each.endsWith('.cpp'))) {
    const text = await readFile(join(model, file), 'utf8');
    await writeFile(join(model, file), text.replace(opening, lifted));
  }
}
