// The window and the report colour a kidney alike. Channels run from 0 to 255.

/** Hues a golden angle apart, in three shades, so that near numbers differ most. Tissue in no territory is grey. */
export function territoryColour(id: number): number[] {
  if (id === 0) return [120, 120, 120];
  const [hue, middle] = [2.39996 * id, [170, 190, 145][id % 3]];
  return [0, 1, 2].map((channel) => Math.round(middle + 65 * Math.cos(hue - (2 * Math.PI * channel) / 3)));
}

/** By the value of `Clamped`. */
export const CLAMP_KEY = [
  { text: 'Still supplied', colour: [232, 196, 176] },
  { text: 'Loses its supply', colour: [110, 70, 190] },
];
