import katex from "katex";

type Tag = (strings: TemplateStringsArray, ...values: unknown[]) => HTMLElement;

// MathML is drawn by the browser, so no fonts have to be shipped.
function renderer(displayMode: boolean): Tag {
  return (strings, ...values) => {
    const element = document.createElement(displayMode ? "div" : "span");
    katex.render(String.raw(strings, ...values), element, {displayMode, output: "mathml"});
    return element;
  };
}

export const tex = Object.assign(renderer(false), {block: renderer(true)});
