/** In sizes of the type. These are close to DejaVu Sans's, the widest font that a figure is drawn in. */
const WIDTHS: [characters: RegExp, width: number][] = [
  [/[ijl'.,:/ ]/, 0.32],
  [/[-frt()⁰¹²³⁴-⁹⁻]/, 0.4],
  [/[cs]/, 0.54],
  [/[mwMW%]/, 0.95],
  [/[A-Z×÷±−=]/, 0.76],
];
const USUAL_WIDTH = 0.635;
const TYPE_PX = 12;

/** A file has no browser to measure its text with. */
export function textWidthPx(text: string): number {
  const widthOf = (character: string): number => WIDTHS.find(([kind]) => kind.test(character))?.[1] ?? USUAL_WIDTH;
  return TYPE_PX * Array.from(text).reduce((total, character) => total + widthOf(character), 0);
}
