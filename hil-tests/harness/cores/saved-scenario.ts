// A core's part of a replay file. It holds the description too, since that may stand in a test file,
// which only vitest can load.
import { isAbsolute, join, relative, resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import { checkConfig, checkInteger, checkKnownKeys } from '../../../firmware-rtl/config-rules.js';
import { PACES, type Burst, type Stimulus } from '../../../firmware-rtl/units/user/core/burst.js';
import { checkedInputs, checkedValues } from '../../../firmware-rtl/units/user/core/cases.js';
import { MAX_HALF } from '../../../firmware-rtl/units/user/core/clocks.js';
import { defineCore } from '../../../firmware-rtl/units/user/core/define-core.js';
import type { CoreDescription } from '../../../firmware-rtl/units/user/core/description.js';
import type { Core, CorePlan } from '../../../firmware-rtl/units/user/core/plan.js';
import type {
  Value,
  Values,
  ValueTypes,
} from '../../../firmware-rtl/units/user/core/value-types.js';
import { parseInteger } from '../../../protocol/integer-text.js';
import { parseValue, valueText } from '../values/show.js';
import { capacityOf, packetRoom } from './case-source.js';
import { modelOf } from './model.js';

/** An output that may have any value is null. */
type Texts = Readonly<Record<string, string | null>>;

export interface SavedScenario {
  readonly name: string;
  /** The folder that the description's paths start from. */
  readonly folder: string;
  /** Without its functions, and with each bigint as `{ "bigint": "12" }`. */
  readonly description: unknown;
  readonly bursts: readonly (Stimulus & {
    readonly cases: readonly { readonly inputs: Texts; readonly expected?: Texts }[];
  })[];
}

const STIMULUS_KEYS = [
  ...['seed', 'sourcePaces', 'sinkPaces', 'enablePace', 'waitsForValid', 'opensWithReset'],
  ...['reset', 'drain', 'halves'],
];

function textsOf(types: ValueTypes, values: Partial<Values>): Texts {
  return Object.fromEntries(
    Object.entries(types).map(([key, type]) => {
      const value = values[key];
      return [key, value === undefined ? null : valueText(type, value)];
    }),
  );
}

function valuesOf(types: ValueTypes, texts: unknown): Record<string, Value | null> {
  checkKnownKeys('a case', texts, Object.keys(types));
  return Object.fromEntries(
    Object.entries(texts as Texts).map(([key, text]) => [
      key,
      text === null ? null : parseValue(types[key] as ValueTypes[string], text),
    ]),
  );
}

export function savedScenario(plan: CorePlan, bursts: readonly Burst[]): SavedScenario {
  const { name, base, description, bus } = plan;
  const local = (path: string | URL): string => {
    const text = typeof path === 'string' ? path : fileURLToPath(path);
    return isAbsolute(text) ? relative(base, text) || '.' : text;
  };
  const data = {
    ...description,
    definedIn: undefined,
    corners: undefined,
    sources: description.sources.map(local),
    includeDirs: description.includeDirs?.map(local),
    dataFiles: description.dataFiles?.map(local),
  };
  const json = JSON.stringify(data, (_, value: unknown) =>
    typeof value === 'bigint' ? { bigint: String(value) } : value,
  );
  const model = modelOf(plan);
  const saveCase = (inputs: Values): SavedScenario['bursts'][0]['cases'][0] => ({
    inputs: textsOf(plan.inputs, inputs),
    expected: bus ? undefined : textsOf(plan.outputs, model.expect(inputs).outputs),
  });
  return {
    name,
    folder: base,
    description: JSON.parse(json),
    bursts: bursts.map((burst) => ({ ...burst, cases: burst.cases.map(saveCase) })),
  };
}

/** The core as it was saved, with the saved outputs for its reference. */
export function savedCore({ name, folder, description, bursts }: SavedScenario): Core {
  const data = JSON.parse(JSON.stringify(description), (_, value: unknown) => {
    const { bigint } = Object(value) as { bigint?: unknown };
    return typeof bigint === 'string' ? parseInteger(bigint) : value;
  }) as CoreDescription;
  const placed = { ...data, name, definedIn: join(resolve(folder), 'replay') };
  if (!('inputs' in data || 'outputs' in data)) return defineCore(placed);
  const table = new Map<string, ReturnType<typeof valuesOf>>();
  const core = defineCore({ ...placed, reference: (values) => table.get(keyOf(values)) ?? {} });
  const { inputs, outputs } = core.plan;
  const keyOf = (values: Values): string => JSON.stringify(textsOf(inputs, values));
  for (const each of bursts.flatMap(({ cases }) => cases)) {
    const expected = valuesOf(outputs, each.expected ?? {});
    checkedValues(outputs, expected, () => `a case's "expected"`, true);
    table.set(keyOf(checkedInputs(core.plan, valuesOf(inputs, each.inputs))), expected);
  }
  return core;
}

/** The saved bursts, checked against today's description. */
export function savedBursts({ bursts }: SavedScenario, plan: CorePlan): Burst[] {
  const model = modelOf(plan);
  return bursts.map(({ cases: texts, ...stimulus }) => {
    checkStimulus(stimulus);
    const cases = texts.map(({ inputs }) => checkedInputs(plan, valuesOf(plan.inputs, inputs)));
    const fits = packetRoom(plan);
    const isHeld =
      cases.length <= capacityOf(plan) && cases.every((each) => fits(each, model.expect(each)));
    checkConfig(
      isHeld,
      'a burst',
      "no longer than the core's bench holds",
      `${cases.length} cases`,
    );
    return { ...stimulus, cases };
  });
}

function checkStimulus(stimulus: Stimulus): void {
  checkKnownKeys('a burst', stimulus, STIMULUS_KEYS);
  const { seed, sourcePaces = [], sinkPaces = [], enablePace = 'always', drain = 0 } = stimulus;
  const { reset = { after: 1, cycles: 1 }, halves = [1, 1] } = stimulus;
  const { waitsForValid = false, opensWithReset = false } = stimulus;
  for (const [key, list] of Object.entries({ sourcePaces, sinkPaces, halves }))
    checkConfig(Array.isArray(list), `a burst's ${key}`, 'a list', list);
  for (const [key, flag] of Object.entries({ waitsForValid, opensWithReset }))
    checkConfig(typeof flag === 'boolean', `a burst's ${key}`, 'true or false', flag);
  checkKnownKeys("a burst's reset", reset, ['after', 'cycles']);
  checkInteger("a burst's seed", seed, 0, 2 ** 32 - 1);
  for (const pace of [...sourcePaces, ...sinkPaces, enablePace])
    checkConfig(PACES.includes(pace), 'a pace', `one of ${PACES.join(', ')}`, pace);
  checkInteger("a burst's drain", drain, 0, 100_000_000);
  checkInteger("a reset's after", reset.after, 1, 2 ** 32 - 1);
  checkInteger("a reset's cycles", reset.cycles, 1, 2000);
  for (const half of [halves[0], halves[1]]) checkInteger('half a period', half, 1, MAX_HALF);
}
