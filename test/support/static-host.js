import {once} from "node:events";
import {readFile} from "node:fs/promises";
import {createServer} from "node:http";
import {extname, join} from "node:path";

const SUB_PATH = "/some/sub-path/";
const TYPES = {".html": "text/html", ".js": "text/javascript", ".css": "text/css", ".svg": "image/svg+xml"};

/** The plainest host: a sub-path, no range requests, no special headers, and no guessing of ".html". A type of null is refused. */
export async function serve(folder, ownTypes = {}) {
  const types = {...TYPES, ...ownTypes};
  const server = createServer(async (request, response) => {
    const path = decodeURIComponent(new URL(request.url, "http://host").pathname).replace(/\/$/, "/index.html");
    const content =
      path.startsWith(SUB_PATH) &&
      types[extname(path)] !== null &&
      (await readFile(join(folder, path.slice(SUB_PATH.length))).catch(() => null));
    response.writeHead(content ? 200 : 404, {"Content-Type": types[extname(path)] ?? "application/octet-stream"});
    response.end(content || "");
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
  return {
    url: `http://127.0.0.1:${server.address().port}${SUB_PATH}`,
    close: () => server.close().closeAllConnections(),
  };
}
