/** The value below which a share `p` of the values lie, ignoring NaN. NaN when there are none. */
export function quantile(values: ArrayLike<number>, p: number): number {
  const known = new Float64Array(values);
  let count = 0;
  for (let i = 0; i < known.length; i++) if (!Number.isNaN(known[i])) known[count++] = known[i];
  if (count === 0) return NaN;
  const rank = p * (count - 1);
  const below = select(known, Math.floor(rank), 0, count - 1);
  const above = select(known, Math.ceil(rank), Math.floor(rank), count - 1);
  return below === above ? below : below + (above - below) * (rank % 1);
}

/** Partly sorts `values` from `low` to `high`, until the one at `rank` is in its place. */
function select(values: Float64Array, rank: number, low: number, high: number): number {
  while (low < high) {
    const pivot = values[(low + high) >>> 1];
    let left = low;
    let right = high;
    while (left <= right) {
      while (values[left] < pivot) left++;
      while (values[right] > pivot) right--;
      if (left > right) break;
      const swapped = values[left];
      values[left++] = values[right];
      values[right--] = swapped;
    }
    if (rank <= right) high = right;
    else if (rank >= left) low = left;
    else break;
  }
  return values[rank];
}

export function median(values: ArrayLike<number>): number {
  return quantile(values, 0.5);
}

/** At most `most` indices below `count`, evenly spread. */
export function spread(count: number, most: number): number[] {
  const length = Math.min(count, most);
  const indices: number[] = [];
  for (let i = 0; i < length; i++) indices.push(Math.floor(((i + 0.5) * count) / length));
  return indices;
}

export function orNull(value: number): number | null {
  return Number.isFinite(value) ? value : null;
}

/** The number of leading entries of an ascending list that are at most `value`. */
export function countAtMost(ascending: ArrayLike<number>, value: number): number {
  let low = 0;
  for (let high = ascending.length; low < high;) {
    const middle = (low + high) >>> 1;
    if (ascending[middle] <= value) low = middle + 1;
    else high = middle;
  }
  return low;
}
