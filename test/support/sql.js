import {readdirSync} from "node:fs";
import {join} from "node:path";
import {DuckDBInstance} from "@duckdb/node-api";

export const quoted = (text) => `'${text.replaceAll("'", "''")}'`;

/** The path as a pattern that matches only itself. */
export const exactly = (path) => quoted(path.replace(/[[*?]/g, "[$&]"));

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
