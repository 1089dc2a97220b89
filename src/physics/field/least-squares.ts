/** Normal equations for three right-hand sides that share their terms. Matrices hold their lower half, by rows. */
export class LeastSquares {
  /** A row of terms for each side. */
  readonly solution: Float64Array;
  /** The Cholesky factor of the last solution. */
  readonly factor: Float64Array;
  private readonly products: Float64Array;
  private readonly sides: Float64Array;

  constructor(readonly terms: number) {
    this.products = new Float64Array(terms * terms);
    this.factor = new Float64Array(terms * terms);
    this.sides = new Float64Array(3 * terms);
    this.solution = new Float64Array(3 * terms);
  }

  /** Adds the two observations that begin at `rows[at]`: each its terms and then its three values. A weight of −1 takes them back. */
  addPair(rows: Float64Array, at: number, weight: number): void {
    const {terms, products, sides} = this;
    const next = at + terms + 3;
    for (let i = 0; i < terms; i++) {
      const a = weight * rows[at + i];
      const b = weight * rows[next + i];
      for (let j = 0, to = i * terms; j <= i; j++, to++) products[to] += a * rows[at + j] + b * rows[next + j];
      for (let side = 0; side < 3; side++) {
        sides[side * terms + i] += a * rows[at + terms + side] + b * rows[next + terms + side];
      }
    }
  }

  /** `ridge` is the variance of an observation over that which is expected of a coefficient. */
  solve(ridge: number): void {
    const {terms, products, factor, solution} = this;
    for (let i = 0; i < terms; i++) {
      for (let j = 0; j <= i; j++) {
        let value = products[i * terms + j];
        for (let k = 0; k < j; k++) value -= factor[i * terms + k] * factor[j * terms + k];
        factor[i * terms + j] = i === j ? Math.sqrt(Math.max(0, value) + ridge) : value / factor[j * terms + j];
      }
    }
    solution.set(this.sides);
    for (let at = 0; at < 3 * terms; at += terms) {
      whiten(factor, terms, solution, at);
      for (let i = terms - 1; i >= 0; i--) {
        const value = (solution[at + i] /= factor[i * terms + i]);
        for (let j = 0; j < i; j++) solution[at + j] -= factor[i * terms + j] * value;
      }
    }
  }

  /** The squared residual of the observation at `rows[at]`. */
  misfit(rows: Float64Array, at: number): number {
    const {terms, solution} = this;
    let x = rows[at + terms];
    let y = rows[at + terms + 1];
    let z = rows[at + terms + 2];
    for (let i = 0; i < terms; i++) {
      x -= solution[i] * rows[at + i];
      y -= solution[terms + i] * rows[at + i];
      z -= solution[2 * terms + i] * rows[at + i];
    }
    return x * x + y * y + z * z;
  }
}

/** Solves with the factor in place. The sum of squares that it returns is the variance of a fitted value, in observations. */
export function whiten(factor: Float64Array, terms: number, values: Float64Array, at: number): number {
  let squares = 0;
  for (let i = 0; i < terms; i++) {
    let value = values[at + i];
    for (let j = 0; j < i; j++) value -= factor[i * terms + j] * values[at + j];
    values[at + i] = value /= factor[i * terms + i];
    squares += value * value;
  }
  return squares;
}
