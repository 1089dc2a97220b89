/** Counts WebGL draw calls and live buffers in `window.gl`. Give it as `prepare`. */
export function watchWebGl(page) {
  return page.addInitScript(() => {
    window.gl = {draws: 0, buffers: 0};
    const changes = {
      drawArrays: ["draws", 1],
      drawElements: ["draws", 1],
      drawElementsInstanced: ["draws", 1],
      createBuffer: ["buffers", 1],
      deleteBuffer: ["buffers", -1],
    };
    for (const [name, [counter, change]] of Object.entries(changes)) {
      const original = WebGL2RenderingContext.prototype[name];
      WebGL2RenderingContext.prototype[name] = function (...args) {
        window.gl[counter] += change;
        window.lastContext = this;
        return original.apply(this, args);
      };
    }
  });
}
