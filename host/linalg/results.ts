// What the matrix functions take as options, and what they give.
import type { CallOptions } from '../connection/abort.js';

/** The options of `qr` and `leastSquares`. */
export interface MatrixOptions extends CallOptions {
  /** Told what is being done, many times. The text is for people. */
  readonly onProgress?: (stage: string) => void;
}

/** The options of `svd`, `singularValues` and `complexSvd`. */
export interface SvdOptions extends MatrixOptions {
  /** After this many sweeps the call fails with `NO_CONVERGENCE`. Default 30. */
  readonly maxSweeps?: number;
}

interface Factored {
  /** How far the factors' product is from the matrix, as a share of its Frobenius norm. */
  readonly residual: number;
  /** How far the orthogonal factors' columns are from orthonormal: the largest entry of QᵀQ - I. */
  readonly orthogonality: number;
  /** The device's clock cycles for the whole factorisation. */
  readonly cycles: number;
}

/**
 * A thin QR factorisation of an m x n matrix. With k = min(m, n), `q` is m x k, and `r` is k x n
 * and upper triangular, with no negative diagonal entry.
 */
export interface Qr extends Factored {
  readonly q: number[][];
  readonly r: number[][];
}

/**
 * A thin SVD: the matrix is u * diag(singularValues) * vᴴ. The values are in falling order, and
 * each has a column of `u` and of `v`.
 */
export interface Svd<Entry = number> extends Factored {
  readonly singularValues: number[];
  readonly u: Entry[][];
  readonly v: Entry[][];
  /** The Jacobi sweeps that it took to converge. */
  readonly sweeps: number;
}

/** The outcome of minimising |A x - b|. */
export interface LeastSquares {
  /** The minimiser x; the shortest, if there are many. */
  readonly solution: number[];
  /** The numerical rank of A, once its rows and columns are scaled to like magnitudes. */
  readonly rank: number;
  /** The relative residual, |A x - b| / |b|. */
  readonly residual: number;
  /** The device's clock cycles for all the factorisations. */
  readonly cycles: number;
}
