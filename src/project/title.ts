import {homedir, tmpdir} from "node:os";
import {basename, dirname, extname, resolve} from "node:path";

/** Names that CST, SPARK3D or habit give to every study alike. */
const SAYS_NOTHING =
  /^(?:(?:pic|position|particle)?[ _-]*monitors?[ _-]*\d*|[13]d|exports?(?:[ _-]parametric)?|(?:time[ _-])?results?|out(?:put)?|data|trajectories|walls?|mesh|model)$/i;

/** The study's name; or, where that says nothing, the name of the nearest folder or mesh that does. */
export function titleOf(name: string, input: string, meshes: string[] = []): string {
  if (!SAYS_NOTHING.test(name)) return name;
  let folder = dirname(resolve(input));
  while (SAYS_NOTHING.test(basename(folder))) folder = dirname(folder);
  // A title is published, and the name of a home folder is its owner's.
  const isOwn = ![homedir(), tmpdir()].includes(folder);
  const stems = meshes.length === 1 ? [basename(meshes[0], extname(meshes[0]))] : [];
  return (
    [isOwn ? basename(folder) : "", ...stems].find((title) => title && !SAYS_NOTHING.test(title)) ?? "Multipactor study"
  );
}
