/** Files that the bundler inlines as text. */
declare module "*.css" {
  const text: string;
  export default text;
}

declare module "*.worker.js" {
  const text: string;
  export default text;
}

/** Inputs ships no types. These cover what we use. */
declare module "@observablehq/inputs" {
  export type Input<T> = HTMLFormElement & {value: T};

  interface Options<T> {
    label?: string;
    value?: T;
    placeholder?: string;
    format?: (value: NonNullable<T>) => string;
  }

  export function select<T>(choices: readonly T[], options?: Options<T>): Input<T>;
  export function radio<T>(choices: readonly T[], options?: Options<T>): Input<T>;
  export function checkbox<T>(choices: readonly T[], options?: Omit<Options<T>, "value">): Input<T[]>;
  export function toggle(options?: Options<boolean>): Input<boolean>;
  export function text(options?: Options<string> & {spellcheck?: boolean}): Input<string>;
  export function textarea(options?: Options<string> & {rows?: number; monospace?: boolean}): Input<string>;
  export function range(extent: readonly number[], options?: Options<number> & {step?: number}): Input<number>;
  export function search<T>(rows: readonly T[], options?: object): Input<T[]>;
  export function table<T>(rows: readonly T[], options?: object): Input<T[]>;
}

/** WebAssembly's text format, which scripts/wat.js compiles. */
declare module "*.wat" {
  const program: Uint8Array<ArrayBuffer>;
  export default program;
}

declare module "svg-to-pdfkit" {
  interface Options {
    width: number;
    height: number;
    fontCallback(family: string, isBold: boolean): string;
    warningCallback(warning: string): void;
  }

  export default function drawSvg(pdf: PDFKit.PDFDocument, svg: string, x: number, y: number, options: Options): void;
}
