import {once} from "node:events";
import {createServer, type IncomingMessage, type Server} from "node:http";
import type {AddressInfo} from "node:net";
import {InputError} from "../../formats/input-error.js";
import type {LiveServer} from "../framework/live-server.js";
import {WaitingPage} from "./waiting-page.js";

const HOST = "127.0.0.1";
const FIRST_PORT = 3000;
const LOCAL_NAME = /^(?:127\.0\.0\.1|localhost)(?::\d+)?$/;

export interface Preview {
  url: string;
  waiting: WaitingPage;
  /** Until then, a browser gets the waiting page, and any other request waits. */
  serve(server: LiveServer): void;
  close(): void;
}

/** Starts listening, to this machine only. */
export async function startPreview(port: number | undefined): Promise<Preview> {
  const waiting = new WaitingPage();
  let live: LiveServer | undefined;
  let release: (server: LiveServer) => void;
  const ready = new Promise<LiveServer>((resolve) => (release = resolve));
  const server = createServer((request, response) => {
    if (!isAllowed(request)) response.writeHead(403, {"Content-Type": "text/plain"}).end("Forbidden");
    else if (!live && request.headers["sec-fetch-dest"] === "document") waiting.open(response);
    else ready.then((server) => server.answer(request, response)).catch(() => response.destroy());
  });
  server.on("upgrade", (request, socket, head) =>
    live && isAllowed(request) ? live.upgrade(request, socket, head) : socket.destroy(),
  );
  await listen(server, port);
  return {
    url: `http://${HOST}:${(server.address() as AddressInfo).port}/`,
    waiting,
    serve(server) {
      release((live = server));
      waiting.close();
    },
    close: () => server.close().closeAllConnections(),
  };
}

/** Refuses other websites' pages, even under a name that points here, and any path that leaves the website. */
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
