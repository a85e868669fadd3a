/**
 * The version of each unit's job format: the layout of its operands and results, at given sizes.
 * A unit is listed as `family/name`, less any final number, or else by its family. A change of layout
 * raises the number here, and the driver must go on serving boards that report the earlier ones.
 */
const JOB_FORMATS = new Map([
  ['vlp', 1],
  ['cordic', 1],
  ['rcns', 1],
  ['online', 1],
  ['fibonacci', 1],
  ['loopback', 1],
]);

/** Also that of a device which reports none. */
export const FIRST_JOB_FORMAT = 1;

interface Named {
  readonly name: string;
  readonly family: string;
}

/** The newest job format that this release knows for one of its own units; nothing for a user's. */
export function newestJobFormat({ name, family }: Named): number | undefined {
  return JOB_FORMATS.get(`${family}/${name.replace(/\d+$/, '')}`) ?? JOB_FORMATS.get(family);
}

/** The job format that a unit built by this release has. */
export function jobFormatOf(unit: Named & { readonly jobFormat?: number }): number {
  return unit.jobFormat ?? newestJobFormat(unit) ?? FIRST_JOB_FORMAT;
}
