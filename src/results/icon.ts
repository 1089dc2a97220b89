/** An electron between two plates. */
export const ICON = `<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 16 16"><path d="M1 2h14M1 14h14" stroke="#888" stroke-width="2"/><path d="M2 13l4-10 4 10 4-10" fill="none" stroke="#d9730d" stroke-width="2"/></svg>`;
