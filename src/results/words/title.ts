/** Names that CST, SPARK3D or habit give to every study alike. */
const SAYS_NOTHING =
  /^(?:(?:pic|position|particle)?[ _-]*monitors?[ _-]*\d*|[13]d|exports?(?:[ _-]parametric)?|(?:time[ _-])?results?|out(?:put)?|data|trajectories|walls?|mesh|model)$/i;

/** The first of the names that says something: a study's own, then those of the folders around it, then its mesh's. */
export function titleAmong(names: string[]): string {
  return names.find((name) => name && !SAYS_NOTHING.test(name)) ?? "Multipactor study";
}
