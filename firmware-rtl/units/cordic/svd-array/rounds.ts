/** One round settles a 2x2 matrix. A sweep of a larger one has a round for each row but one. */
export const roundsFor = (size: number): number =>
  size === 2 ? 1 : ((size - 1) * (4 + Math.log2(size))) | 0;
