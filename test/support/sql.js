import {readdirSync} from "node:fs";
import {join} from "node:path";
import {DuckDBInstance} from "@duckdb/node-api";

export const quoted = (text) => `'${text.replaceAll("'", "''")}'`;

/** The path as a pattern that matches only itself. */
export const exactly = (path) => quoted(path.replace(/[[*?]/g, "[$&]"));

/** The tables in which two result folders differ. Engines of JavaScript may differ in a double's last digits. */
export async function differences(folder, other) {
  const [{all}, found] = [await openTables(folder), []];
  for (const {name} of await all("SHOW TABLES")) {
    const columns = (await all(`DESCRIBE ${name}`)).map(({column_name: column, column_type: type}) =>
      /FLOAT|DOUBLE/.test(type)
        ? `NOT coalesce(abs(a.${column} - b.${column}) <= 1e-5 * abs(a.${column}) + 1e-7, a.${column} IS NOT DISTINCT FROM b.${column})`
        : `a.${column} IS DISTINCT FROM b.${column}`,
    );
    const [{n}] = await all(
      `SELECT count(*) AS n FROM ${name} a POSITIONAL JOIN read_parquet(${exactly(join(other, name))} || '/*.parquet') b WHERE ${columns.join(" OR ")}`,
    );
    if (n > 0) found.push(`${name}: ${n} rows`);
  }
  return found;
}

/** SQL over a result folder with native DuckDB: another reader than the one in the product. */
export async function openTables(folder) {
  const connection = await (await DuckDBInstance.create()).connect();
  for (const entry of readdirSync(folder, {withFileTypes: true}).filter((candidate) => candidate.isDirectory())) {
    await connection.run(
      `CREATE VIEW ${entry.name} AS FROM read_parquet(${exactly(join(folder, entry.name))} || '/*.parquet')`,
    );
  }
  const all = async (sql) => {
    const rows = (await connection.runAndReadAll(sql)).getRowObjectsJS();
    return rows.map((row) =>
      Object.fromEntries(
        Object.entries(row).map(([name, value]) => [name, typeof value === "bigint" ? Number(value) : value]),
      ),
    );
  };
  const one = async (sql) => (await all(sql))[0];
  return {
    all,
    one,
    count: async (where = "true") => (await one(`SELECT count(*) AS n FROM particles WHERE ${where}`)).n,
  };
}
