/** The fewest cycles from one step to the next, each set by a loop through the pipeline. */
export const STEP_CYCLES = {
  oneProduct: 5,
  twoProducts: 7,
  lastTwoProducts: 11,
  divide: 10,
  root: 11,
  firstRowOfRoot: 14,
};
