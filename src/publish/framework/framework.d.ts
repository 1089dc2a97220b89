// Framework ships no types, and no API beyond its command. These are the parts of 1.13.4 that we call.
declare module "@observablehq/framework/dist/config.js" {
  export interface Config {
    normalizePath: (path: string) => string;
    paths(): AsyncIterable<string> | Iterable<string>;
  }
  /** Gives the same object each time that it is given the same `spec`. */
  export function normalizeConfig(spec: object, defaultRoot?: string, watchPath?: string): Config;
}

declare module "@observablehq/framework/dist/build.js" {
  export class FileBuildEffects {
    constructor(outputRoot: string, cacheDir: string, sinks: {logger: object; output: {write(text: string): void}});
    prepare(): Promise<void> | void;
  }
  export function build(options: {config: object}, effects: FileBuildEffects): Promise<void>;
}

declare module "@observablehq/framework/dist/loader.js" {
  export interface Loader {
    root: string;
    path: string;
    params?: object;
    load(options?: object, effects?: object): Promise<string>;
    /** Of all but a plain file. */
    exec?(output: import("node:stream").Writable): Promise<void>;
    /** Of a script. */
    command?: string;
    args?: string[];
    /** Of a file in an archive. */
    inflatePath?: string;
    preload?: Loader["load"];
  }
  export class LoaderResolver {
    constructor(options: {root: string});
    find: (this: LoaderResolver, path: string) => Loader | undefined;
    getModuleResolver: (
      this: LoaderResolver,
      path: string,
      servePath?: string,
    ) => (specifier: string) => Promise<string>;
  }
}

declare module "@observablehq/framework/dist/preview.js" {
  type Listener = (message: Buffer) => Promise<void>;
  /** The connection of one open page. */
  export interface LiveSocket {
    listeners(event: "message"): Listener[];
    on(event: "message", listener: Listener): this;
    off(event: "message", listener: Listener): this;
    send(message: string): void;
  }
  export class PreviewServer {
    _socketServer: {on(event: "connection", listener: (socket: LiveSocket) => void): void};
    constructor(options: {config: string; server: import("node:http").Server; verbose: boolean});
  }
}

declare module "@observablehq/framework/dist/javascript/module.js" {
  export function findModule(root: string, path: string): {path: string} | undefined;
  /** Translates TypeScript. */
  export function readJavaScriptSync(file: string): string;
}

declare module "@observablehq/framework/dist/javascript/parse.js" {
  export function parseProgram(input: string): import("./syntax.js").SyntaxNode;
}

declare module "@observablehq/framework/dist/javascript/files.js" {
  export function findFiles(body: object, path: string, input: string): import("./script.js").Code["files"];
}

declare module "@observablehq/framework/dist/javascript/imports.js" {
  export function findImports(body: object, path: string, input: string): import("./script.js").Code["imports"];
}

declare module "@observablehq/framework/dist/javascript/declarations.js" {
  export function findDeclarations(program: object, input: string): import("./syntax.js").SyntaxNode[];
}

declare module "@observablehq/framework/dist/javascript/references.js" {
  type Options = {filterDeclaration(id: import("./syntax.js").SyntaxNode): boolean};
  export function findReferences(body: object, options?: Options): import("./script.js").Code["references"];
}
