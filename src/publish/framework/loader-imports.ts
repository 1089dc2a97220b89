/**
 * Node loads this before a data loader. The loader runs from the temporary source root, where no package is installed,
 * and `import` ignores the NODE_PATH that `process.ts` sets. This makes it look there too.
 */
import {register, type ResolveHook} from "node:module";
import {delimiter, join} from "node:path";
import {pathToFileURL} from "node:url";
import {isMainThread} from "node:worker_threads";

// Node loads this file again on the thread of the hooks.
if (isMainThread) register(import.meta.url);

export const resolve: ResolveHook = async (specifier, context, next) => {
  const folders = /^[./#]|^\w+:/.test(specifier) ? [] : (process.env.NODE_PATH ?? "").split(delimiter).filter(Boolean);
  const parents = [context.parentURL, ...folders.map((folder) => pathToFileURL(join(folder, "../index.js")).href)];
  let firstError: unknown;
  for (const parentURL of parents) {
    try {
      return await next(specifier, {...context, parentURL});
    } catch (error) {
      firstError ??= error;
    }
  }
  throw firstError;
};
