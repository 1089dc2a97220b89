// Node's own import, for modules outside the project, which Vitest's cannot find.
module.exports = (url) => import(url);
