import {once} from "node:events";
import {writeFileSync} from "node:fs";
import {createServer, type IncomingMessage, type RequestListener, type Server, type ServerResponse} from "node:http";
import type {AddressInfo} from "node:net";
import {join} from "node:path";
import {pathToFileURL} from "node:url";
import {PreviewServer} from "@observablehq/framework/dist/preview.js";
import {libPath} from "../data/package-files.js";
import {InputError} from "../formats/input-error.js";
import {APP_FILE, type SiteLayout} from "./config.js";

const HOST = "127.0.0.1";
const FIRST_PORT = 3000;
const BUNDLED_CHUNK = /^\/_import\/multipactor\/[\w-]+-[A-Z\d]{8}\.js\?sha=/;
const LOCAL_NAME = /^(?:127\.0\.0\.1|localhost)(?::\d+)?$/;

export interface Preview {
  url: string;
  /** Open pages reload when the layout differs from the last. */
  setLayout(layout: SiteLayout): void;
}

/** Serves a staged site with Framework's live server, to this machine only. `folder` takes its configuration file. */
export async function startPreview(folder: string, layout: SiteLayout, port: number | undefined): Promise<Preview> {
  const config = join(folder, "config.mjs");
  let [current, hasApp] = ["", false];
  const setLayout = (next: SiteLayout): void => {
    const source = `import {siteConfig} from ${JSON.stringify(pathToFileURL(libPath("node/config.js")).href)};
export default siteConfig(${JSON.stringify(next)});\n`;
    hasApp = next.hasApp;
    if (source !== current) writeFileSync(config, (current = source));
  };
  setLayout(layout);

  console.log = () => {}; // Framework logs every message of its live connection.
  // Framework answers on a server that never listens. Ours passes on only the requests that it should see.
  const inner = createServer();
  new PreviewServer({config, server: inner, verbose: false});
  const [handle] = inner.listeners("request") as ((...request: Parameters<RequestListener>) => Promise<void>)[];
  const server = createServer((request, response) => {
    // Framework would compile the bundled libraries again at each reload. Their addresses hold their hash.
    if (BUNDLED_CHUNK.test(request.url ?? "")) response.setHeader("Cache-Control", "max-age=86400, immutable");
    const isApp = hasApp && request.url?.split("?")[0] === `/${APP_FILE}`;
    if (isAllowed(request)) (isApp ? serveApp(response) : handle(request, response)).catch(() => response.destroy());
    else response.writeHead(403, {"Content-Type": "text/plain"}).end("Forbidden");
  });
  server.on("upgrade", (request, socket, head) =>
    isAllowed(request) ? inner.emit("upgrade", request, socket, head) : socket.destroy(),
  );
  await listen(server, port);
  return {url: `http://${HOST}:${(server.address() as AddressInfo).port}/`, setLayout};
}

async function serveApp(response: ServerResponse): Promise<void> {
  const html = await (await import("../data/single-files.js")).analyserHtml();
  response.writeHead(200, {"Content-Type": "text/html; charset=utf-8"}).end(html);
}

/** Refuses other sites' pages, even under a name that points here, and any path that leaves the site. */
function isAllowed({headers: {host = "", origin}, url = ""}: IncomingMessage): boolean {
  if (!LOCAL_NAME.test(host) || (origin !== undefined && origin !== `http://${host}`)) return false;
  try {
    const path = decodeURIComponent(url.split("?")[0]);
    return path.startsWith("/") && !/\/\.|\/\/|[\\\0]/.test(path);
  } catch {
    return false;
  }
}

async function listen(server: Server, port: number | undefined): Promise<void> {
  for (let candidate = port ?? FIRST_PORT; ; candidate++) {
    try {
      await once(server.listen(candidate, HOST), "listening");
      return;
    } catch (error) {
      const {code} = error as NodeJS.ErrnoException;
      if (code !== "EADDRINUSE" && code !== "EACCES") throw error;
      if (port !== undefined)
        throw new InputError(`Port ${port} is in use or not allowed. Choose another with --port.`);
    }
  }
}
