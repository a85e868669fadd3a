// The pseudo-inverse in exact rational arithmetic, by Gauss-Jordan elimination. It shares nothing with the driver.
const gcd = (a, b) => {
  while (b) [a, b] = [b, a % b];
  return a < 0n ? -a : a;
};
const ratio = (top, bottom) => {
  const common = gcd(top, bottom) * (bottom < 0n ? -1n : 1n);
  return [top / common, bottom / common];
};
const addProduct = ([a, b], [c, d], [e, f]) => ratio(a * d * f + b * c * e, b * d * f);
const dot = (x, y) => x.reduce((sum, entry, index) => addProduct(sum, entry, y[index]), [0n, 1n]);
const columnsOf = (rows) => rows[0].map((_, column) => rows.map((row) => row[column]));

function fromDouble(value) {
  let bottom = 1n;
  for (; !Number.isInteger(value); value *= 2) bottom *= 2n;
  return [BigInt(value), bottom];
}

function toDouble([top, bottom]) {
  const places = Math.max(0, 40 + String(bottom).length - String(top).length);
  return Number(`${(top * 10n ** BigInt(places)) / bottom}e-${places}`);
}

/** The nonzero rows of the reduced row echelon form. */
function reduced(matrix) {
  let [done, left] = [[], matrix];
  for (const column of matrix[0].keys()) {
    const found = left.find((row) => row[column][0] !== 0n);
    if (!found) continue;
    const [top, bottom] = found[column];
    const pivot = found.map(([a, b]) => ratio(a * bottom, b * top));
    const clear = (row) =>
      row.map((entry, at) => addProduct(entry, [-row[column][0], row[column][1]], pivot[at]));
    done = [...done.map(clear), pivot];
    left = left.filter((row) => row !== found).map(clear);
  }
  return done;
}

/** The shortest solution is the one in the row space, so it is sought as a sum of a basis of that. */
export function exactLeastSquares(matrix, target) {
  const [a, b] = [matrix.map((row) => row.map(fromDouble)), target.map(fromDouble)];
  const basis = reduced(a);
  if (basis.length === 0) return { solution: matrix[0].map(() => 0), rank: 0 };
  const images = basis.map((vector) => a.map((row) => dot(row, vector)));
  const normal = images.map((image) => [...images, b].map((other) => dot(image, other)));
  const shares = reduced(normal).map((row) => row.at(-1));
  const solution = columnsOf(basis).map((parts) => toDouble(dot(parts, shares)));
  return { solution, rank: basis.length };
}
