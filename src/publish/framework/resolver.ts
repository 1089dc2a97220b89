import {statSync} from "node:fs";
import {posix} from "node:path";
import {type Loader, LoaderResolver} from "@observablehq/framework/dist/loader.js";
import {ASSET_FOLDER, assetAddress, FILE_ROUTE, relativeAddress} from "./assets.js";
import {keepErrors} from "./loader-errors.js";

const {find, getModuleResolver} = LoaderResolver.prototype;
const SILENT_EFFECTS = {logger: {log() {}, warn() {}}, output: {write() {}}};

/** Teaches Framework where the assets are. It has no option for that, and under its own command it makes the resolver. */
export function extendResolver(): void {
  LoaderResolver.prototype.getModuleResolver = function (path, servePath = `/_import${path}`) {
    const resolve = getModuleResolver.call(this, path, servePath);
    return async (specifier) => {
      const asset = /^asset:(.*)/.exec(specifier)?.[1];
      return asset === undefined ? resolve(specifier) : relativeAddress(servePath, assetAddress(asset));
    };
  };
  LoaderResolver.prototype.find = function (path) {
    // A build then copies each asset to the address at which a preview serves it.
    const loader = find.call(
      this,
      path.startsWith(`${FILE_ROUTE}/${ASSET_FOLDER}/`) ? path.slice(FILE_ROUTE.length) : path,
    );
    if (loader?.params && !loader.exec) return ownFile(loader, path);
    if (!loader) return undefined;
    keepErrors(loader);
    const [archive] = /\.(?:zip|tar|tar\.gz|tgz)(?=\.\w+$)/.exec(loader.path) ?? [];
    const made = loader.inflatePath && archive && this.find(path.slice(0, -loader.inflatePath.length - 1) + archive);
    if (made) loader.preload = made.load.bind(made);
    // A preview passes no effects, and the default ones log each load. A failure is still thrown.
    const load = loader.load.bind(loader);
    loader.load = (options, effects = SILENT_EFFECTS) => load(options, effects);
    return loader;
  };
}

/** Framework takes `[old]` in any file's name for a parameter, and would serve that file for `[new]` too. */
function ownFile(loader: Loader, path: string): Loader | undefined {
  const isThere = statSync(posix.join(loader.root, path), {throwIfNoEntry: false})?.isFile();
  return isThere ? Object.assign(loader, {path: path.slice(1), params: undefined}) : undefined;
}
