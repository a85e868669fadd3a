import { checkConfig } from '../../../config-rules.js';
import { hashOf } from '../../../hash.js';
import { defineCore, MAX_NAME_LENGTH } from './define-core.js';
import { isCore, type Core } from './plan.js';

const MAX_VARIANTS = 256;

/**
 * Calls `describe` with every combination of the values, and returns the cores or units that it
 * makes. Each one's values are added to its name, as in `divider_width8`.
 */
export function sweep<
  const Choices extends Readonly<Record<string, readonly (string | number | bigint | boolean)[]>>,
  Unit extends { readonly name: string },
>(
  choices: Choices,
  describe: (chosen: { [Key in keyof Choices]: Choices[Key][number] }) => Unit,
): Unit[] {
  const lists = Object.entries(Object(choices) as Record<string, unknown>);
  checkConfig(lists.length > 0, 'a sweep', 'given values for at least one key', 'none');
  let combinations: Record<string, unknown>[] = [{}];
  for (const [key, values] of lists) {
    const list: unknown[] = Array.isArray(values) ? values : [];
    checkConfig(list.length > 0, `${key} in a sweep`, 'a list of values', values);
    combinations = combinations.flatMap((others) =>
      list.map((each) => ({ ...others, [key]: each })),
    );
    const count = combinations.length;
    checkConfig(count <= MAX_VARIANTS, 'a sweep', `at most ${MAX_VARIANTS} combinations`, count);
  }
  return combinations.map((chosen) => {
    const unit = describe(chosen as Parameters<typeof describe>[0]);
    return renamed(unit, variantName(unit.name, chosen));
  });
}

function variantName(name: string, chosen: Record<string, unknown>): string {
  const full = [name, ...Object.entries(chosen).map(([key, value]) => key + String(value))].join(
    '_',
  );
  const plain = full.toLowerCase().replace(/\W/g, '_');
  // A hash keeps two variants apart where their names are cut short, or lose a sign.
  const isWhole = plain.length <= MAX_NAME_LENGTH && /^\w+$/.test(full);
  return isWhole ? plain : `${plain.slice(0, MAX_NAME_LENGTH - 5)}_${hashOf([full]).slice(0, 4)}`;
}

function renamed<Unit extends { readonly name: string }>(unit: Unit, name: string): Unit {
  if (!isCore(unit)) return { module: unit.name, ...unit, name };
  return defineCore({ ...unit.plan.description, name }) as Core & Unit;
}
