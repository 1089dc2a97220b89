// Making a formatter takes far longer than using one, and a chart formats hundreds of numbers.
const formatters: Intl.NumberFormat[] = [];

/** With 0 digits, it rounds to a whole number. */
function formatter(digits: number): Intl.NumberFormat {
  const options = digits === 0 ? {maximumFractionDigits: 0} : {maximumSignificantDigits: digits};
  return (formatters[digits] ??= new Intl.NumberFormat("en-US", options));
}

export function formatCount(count: number): string {
  // The first formatter of a thread takes 20 ms to make.
  return Number.isSafeInteger(count) ? String(count).replace(/\B(?=(\d{3})+$)/g, ",") : formatter(0).format(count);
}

export function formatNumber(value: number, digits = 3): string {
  const size = Math.abs(value);
  const text =
    size !== 0 && (size < 1e-4 || size >= 1e9)
      ? value.toExponential(digits - 1).replace(/\.?0*e\+?/, "e")
      : formatter(digits).format(value || 0);
  return text.replace(/^-/, "−");
}

const SUFFIXES = ["", "k", "M", "G", "T"];

/** Short enough for an axis: 1.5k, 20M. */
export function formatTick(value: number, digits = 6): string {
  const thousands = Math.abs(value) >= 1e3 ? Math.floor(Math.log10(Math.abs(value)) / 3) : 0;
  return thousands < SUFFIXES.length
    ? formatNumber(value / 1000 ** thousands, digits) + SUFFIXES[thousands]
    : formatNumber(value);
}

export function formatPercent(share: number): string {
  // Rounding must not turn "nearly all" into "all".
  const percent = share < 1 ? Math.min(99.9, 100 * share) : 100 * share;
  return `${formatNumber(percent, percent > 99 ? 3 : 2)} %`;
}

export function formatEnergy(energyEv: number): string {
  const [perUnit, unit] = energyEv >= 1e6 ? [1e6, "MeV"] : energyEv >= 1e3 ? [1e3, "keV"] : [1, "eV"];
  return `${formatNumber(energyEv / perUnit)} ${unit}`;
}

/** To two digits of the error. */
export function formatWithError(value: number, error: number): string {
  const decimals = Math.min(6, Math.max(0, 1 - Math.floor(Math.log10(error))));
  return `${value.toFixed(decimals)} ± ${error.toFixed(decimals)}`.replace(/^-/, "−");
}

export function plural(count: number, noun: string, many = `${noun}s`): string {
  return `${formatCount(count)} ${count === 1 ? noun : many}`;
}

export function capitalised(text: string): string {
  return text.charAt(0).toUpperCase() + text.slice(1);
}

/** As in 10⁻⁹. */
export function formatPowerOfTen(exponent: number): string {
  return `10${String(exponent).replace(/./g, (digit) => (digit === "-" ? "⁻" : "⁰¹²³⁴⁵⁶⁷⁸⁹"[Number(digit)]))}`;
}

/** As in "a, b and c". */
export function formatList(items: readonly string[]): string {
  return new Intl.ListFormat("en-GB").format(items);
}

/** As in "α = 1.935 ± 0.031 /ns". An unknown error is taken as 0. */
export function formatRate(alphaPerNs: number, errorPerNs: number | null): string {
  return `α = ${formatWithError(alphaPerNs, errorPerNs ?? 0)} /ns`;
}
