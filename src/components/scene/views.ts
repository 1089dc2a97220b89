// Apart from framing.ts, so that a page can name a view before it has fetched Three.js.
export const VIEW_DIRECTIONS = {iso: [1, 0.75, 1.1], x: [1, 0, 0], y: [0, 1, 1e-4], z: [0, 0, 1]} as const;
export type ViewName = keyof typeof VIEW_DIRECTIONS;
