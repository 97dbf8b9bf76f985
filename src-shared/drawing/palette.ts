/** The colours of drawings. Those that stand side by side differ under the common kinds of colour blindness. */
export interface Palette {
  background: string;
  ink: string;
  muted: string;
  /** Leaders, and whatever is out of date or has no value. */
  faint: string;
  grid: string;
  timber: string;
  surface: string;
  /** Panels and solids. */
  panel: string;
  support: string;
  picked: string;
  /** For curves, arrows and the two lath directions. */
  series: string[];
  axes: [x: string, y: string, z: string];
  /** The part of the sequential colour map that stands out from the background. */
  sequential: [number, number];
  /** From the most negative value, through zero, to the most positive. */
  diverging: string[];
}

export const LIGHT: Palette = {
  background: '#ffffff',
  ink: '#1c2127',
  muted: '#5f6b7c',
  faint: '#abb3bf',
  grid: '#e1e5ea',
  timber: '#a9712f',
  surface: '#5b9bd5',
  panel: '#c9dcec',
  support: '#5f6b7c',
  picked: '#00c2a8',
  series: ['#1c64b0', '#b8560f', '#12805c', '#4b1d6e', '#4d3a00', '#a8508a'],
  axes: ['#cd4246', '#238551', '#2d72d2'],
  sequential: [0.03, 0.86],
  diverging: ['#123f9c', '#3f8fd6', '#b4b7bc', '#e8833a', '#a81414'],
};

export const DARK: Palette = {
  background: '#1c2127',
  ink: '#f0f2f5',
  muted: '#abb3bf',
  faint: '#5f6b7c',
  grid: '#323942',
  timber: '#dcae6e',
  surface: '#6aa9e0',
  panel: '#62809b',
  support: '#9aa5b4',
  picked: '#1fe0c4',
  series: ['#79b4f7', '#f2a65e', '#5fd0a5', '#a36be8', '#f7f2b0', '#c2586c'],
  axes: ['#fa999c', '#72ca9b', '#8abbff'],
  sequential: [0.27, 1],
  diverging: ['#8fdcff', '#3f8fe6', '#6b727d', '#e8733a', '#ffc78a'],
};

export const paletteOf = (dark: boolean): Palette => (dark ? DARK : LIGHT);

/** Of a diagram: blue where it is negative and orange where positive, as in the diverging colours. */
export const signColour = ({ series }: Palette, value: number): string => series[value < 0 ? 0 : 1];

export const seriesColour = ({ series }: Palette, index: number): string => series[index % series.length];
