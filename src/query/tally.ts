import type {Clause, Overlap} from "./clauses.js";
import {type SnapGrid, snapIntervalSql} from "./snap-grid.js";
import {allOf} from "./sql.js";
import type {StudyData} from "./study-data.js";

/** The particles that a chart counts. */
export interface Scope {
  /** A SQL condition on `particles`. */
  where?: string;
  /** @internal The selection's. */
  clauses?: readonly Clause[];
}

/** Sums over groups of particles. */
export interface TallySpec<Sum extends string> {
  /** SQL for the group's number, which is never null. */
  by: string;
  /** Aggregates that add up, such as `count(*)` and `sum(…)`. */
  sums: Record<Sum, string>;
}

/** A group that has particles. */
export type Tally<Sum extends string> = Record<Sum | "key", number>;

export function conditionOf({where, clauses = []}: Scope): string | undefined {
  return where || clauses.length > 0 ? allOf([...clauses.map(({sql}) => sql), where]) : undefined;
}

/** In order of `key`. */
export async function tally<Sum extends string>(
  study: StudyData,
  spec: TallySpec<Sum>,
  scope: Scope,
): Promise<Tally<Sum>[]> {
  const {preAggregation} = study;
  const overlap = scope.clauses?.find(({key}) => key === preAggregation?.key)?.overlap;
  if (preAggregation?.isActive && overlap) {
    const rest = conditionOf({...scope, clauses: scope.clauses?.filter(({key}) => key !== preAggregation.key)});
    const sql = cubeSql(spec, rest, overlap, preAggregation.grid);
    const cube = await preAggregation.cubes.do(
      sql,
      async () => new Cube(await study.arrays<CubeColumns<Sum>>(sql), Object.keys(spec.sums) as Sum[]),
    );
    const tallies = cube.within(overlap.range);
    if (tallies) return tallies;
  }
  return study.rows(
    `SELECT ${selectList(spec)} FROM particles WHERE ${allOf([conditionOf(scope)])} GROUP BY 1 ORDER BY 1`,
  );
}

function selectList({by, sums}: TallySpec<string>): string {
  const columns = Object.entries(sums).map(([name, sql]) => `coalesce(${sql}, 0)::DOUBLE AS "${name}"`);
  return `(${by})::DOUBLE AS "key", ${columns.join(", ")}`;
}

function cubeSql(spec: TallySpec<string>, where: string | undefined, {from, to}: Overlap, grid: SnapGrid): string {
  return `
    SELECT ${selectList(spec)},
      min(${from})::DOUBLE AS "leastFrom", max(${from})::DOUBLE AS "mostFrom", min(${to})::DOUBLE AS "leastTo", max(${to})::DOUBLE AS "mostTo"
    FROM particles WHERE ${allOf([where, `${from} IS NOT NULL`])}
    GROUP BY 1, ${[...new Set([from, to])].map((column) => snapIntervalSql(grid, column)).join(", ")}`;
}

type CubeColumns<Sum extends string> = Record<Sum | "key" | `${"least" | "most"}${"From" | "To"}`, Float64Array>;

/** A tally in cells, each with the extent of its particles along the brushed axis. */
class Cube<Sum extends string> {
  private readonly keys: Float64Array;
  private readonly groupOfCell: Int32Array;

  constructor(
    private readonly cells: CubeColumns<Sum>,
    private readonly sums: Sum[],
  ) {
    this.keys = Float64Array.from(new Set(cells.key)).sort();
    const groupOfKey = new Map(Array.from(this.keys, (key, group) => [key, group]));
    this.groupOfCell = new Int32Array(cells.key.length).map((_, cell) => groupOfKey.get(cells.key[cell]) ?? 0);
  }

  /** Undefined if an end of the range lies inside a cell, so that the answer would not be exact. */
  within([low, high]: Overlap["range"]): Tally<Sum>[] | undefined {
    const {cells, keys, groupOfCell, sums} = this;
    const {leastFrom, mostFrom, leastTo, mostTo} = cells;
    const columns = sums.map((name) => cells[name]);
    const totals = sums.map(() => new Float64Array(keys.length));
    const isMet = new Uint8Array(keys.length);
    for (let cell = 0; cell < groupOfCell.length; cell++) {
      if (mostTo[cell] < low || leastFrom[cell] > high) continue;
      if (leastTo[cell] < low || mostFrom[cell] > high) return undefined;
      isMet[groupOfCell[cell]] = 1;
      for (let i = 0; i < columns.length; i++) totals[i][groupOfCell[cell]] += columns[i][cell];
    }
    return [...keys.keys()]
      .filter((group) => isMet[group])
      .map((group) => {
        const row = {key: keys[group]} as Tally<Sum>;
        sums.forEach((name, i) => (row[name] = totals[i][group]));
        return row;
      });
  }
}
