// What the matrix functions take as options, and what they give.
import type { CallOptions } from '../connection/job.js';

export interface MatrixOptions extends CallOptions {
  /** Told what is being done, many times. The text is for people. */
  readonly onProgress?: (stage: string) => void;
}

export interface SvdOptions extends MatrixOptions {
  /** After this many sweeps the call fails with `NO_CONVERGENCE`. Default 30. */
  readonly maxSweeps?: number;
}

interface Factored {
  /** How far the factors' product is from the matrix, as a share of its Frobenius norm. */
  readonly residual: number;
  /** How far the orthogonal factors' columns are from orthonormal: the largest entry of QᵀQ - I. */
  readonly orthogonality: number;
  /** As the device counted them. */
  readonly cycles: number;
}

/** For m rows and n columns, with k the lesser: `q` is m x k, and `r` is k x n with no negative diagonal. */
export interface Qr extends Factored {
  readonly q: number[][];
  readonly r: number[][];
}

/** The matrix is u * diag(singularValues) * vᴴ. The values fall, and each has a column of `u` and of `v`. */
export interface Svd<Entry = number> extends Factored {
  readonly singularValues: number[];
  readonly u: Entry[][];
  readonly v: Entry[][];
  readonly sweeps: number;
}

export interface LeastSquares {
  readonly solution: number[];
  readonly rank: number;
  /** The length of A x - b, over that of b. */
  readonly residual: number;
  readonly cycles: number;
}
