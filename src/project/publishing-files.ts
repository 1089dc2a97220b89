/** The files with which a notebook project installs this package and publishes itself on GitHub Pages. */
import {buffer} from "node:stream/consumers";
import {libPath} from "../hosts/node/package-files.js";
import {PRODUCT} from "../results/version.js";

/** The package is in no registry, so the project carries the very copy that wrote it. */
export const TARBALL = `vendor/${PRODUCT.name}-${PRODUCT.version}.tgz`;

const MANIFEST = {
  private: true,
  type: "module",
  scripts: {start: "multipactor preview", build: "multipactor build --strict"},
  dependencies: {[PRODUCT.name]: `file:${TARBALL}`},
};

const WORKFLOW = `name: Publish
on:
  push:
    branches: [main, master]
  workflow_dispatch:
permissions:
  contents: read
  pages: write
  id-token: write
concurrency: pages
jobs:
  publish:
    runs-on: ubuntu-latest
    environment:
      name: github-pages
      url: \${{ steps.deploy.outputs.page_url }}
    steps:
      - uses: actions/checkout@v6
        with:
          lfs: true
      - uses: actions/setup-node@v6
        with:
          node-version: 24
      - run: npm install
      # With --no, npx runs only what is installed. The name "multipactor" in the registry is not ours.
      - run: npx --no -- multipactor build --strict --out dist
      - uses: actions/upload-pages-artifact@v5
        with:
          path: dist
      - id: deploy
        uses: actions/deploy-pages@v5
`;

/** By their paths in the project. */
export async function publishingFiles(): Promise<Map<string, Buffer>> {
  const texts = {
    "package.json": `${JSON.stringify(MANIFEST, null, 2)}\n`,
    ".github/workflows/publish.yml": WORKFLOW,
    ".gitignore": "node_modules\ndist\n",
    ".gitattributes": "# Results have checksums, so git must not change their line ends.\n* -text\n",
  };
  const files = Object.entries(texts).map(([path, text]) => [path, Buffer.from(text)] as const);
  return new Map([...files, [TARBALL, await packSelf()]]);
}

/** What `npm pack` gives. That command would compile the package again, which an installed copy cannot do. */
async function packSelf(): Promise<Buffer> {
  const {create} = await import("tar");
  const options = {cwd: libPath(".."), prefix: "package", gzip: true, portable: true, follow: true, mtime: new Date(0)};
  return buffer(create(options, ["package.json", "LICENSE", "bin", "lib"]));
}
