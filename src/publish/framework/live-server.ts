import {writeFileSync} from "node:fs";
import {createServer, type IncomingMessage, type ServerResponse} from "node:http";
import {join} from "node:path";
import type {Duplex} from "node:stream";
import {pathToFileURL} from "node:url";
import {type LiveSocket, PreviewServer} from "@observablehq/framework/dist/preview.js";
import {hashOf} from "../../hosts/node/fingerprint.js";
import {libPath} from "../../hosts/node/package-files.js";
import {APP_FILE, type WebsiteLayout} from "./config.js";
import {extraFiles} from "./extra-files.js";

/** A staged website behind Framework's live server, which never listens: it is passed only the requests that it should see. */
export class LiveServer {
  private readonly inner = createServer();
  private readonly configFile: string;
  private configSource = "";
  private revision = 0;

  /** `folder` takes the configuration file. */
  constructor(
    folder: string,
    private layout: WebsiteLayout,
  ) {
    this.configFile = join(folder, "config.mjs");
    this.restaged(layout);
    const server = new PreviewServer({config: this.configFile, server: this.inner, verbose: false});
    server._socketServer.on("connection", (socket) => this.reloadIfOvertaken(socket));
  }

  /** Call this after each staging. Open pages reload when the layout differs from the last. */
  restaged(layout: WebsiteLayout): void {
    this.layout = layout;
    this.revision++;
    const source = `import {frameworkConfig} from ${JSON.stringify(pathToFileURL(libPath("node/config.js")).href)};
export default frameworkConfig(${JSON.stringify({...layout, mark: hashOf(layout)})}, ${JSON.stringify({configFile: this.configFile})});\n`;
    if (source !== this.configSource) writeFileSync(this.configFile, (this.configSource = source));
  }

  async answer(request: IncomingMessage, response: ServerResponse): Promise<void> {
    const [path] = (request.url ?? "").split("?");
    const app = path === `/${APP_FILE}` && (await extraFiles(this.layout)).get(APP_FILE);
    if (app) return void response.writeHead(200, {"Content-Type": "text/html; charset=utf-8"}).end(app);
    // Called and not emitted, so that its failure ends one request and not the process.
    const [handle] = this.inner.listeners("request") as LiveServer["answer"][];
    return handle(request, response);
  }

  upgrade(request: IncomingMessage, socket: Duplex, head: Buffer): void {
    this.inner.emit("upgrade", request, socket, head);
  }

  /** Framework checks that a new page is current, and only later starts to watch. It would miss a change in between. */
  private reloadIfOvertaken(socket: LiveSocket): void {
    const {revision} = this;
    const [greet] = socket.listeners("message");
    socket.off("message", greet).on("message", async (hello) => {
      await greet(hello);
      if (this.revision !== revision) socket.send(JSON.stringify({type: "reload"}));
    });
  }
}
