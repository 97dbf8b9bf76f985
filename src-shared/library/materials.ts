/** Common materials, ready to be copied into a model. */
import type { Material } from '../model/frame.ts';

export interface LibraryGroup<Item> {
  title: string;
  /** Where the values come from, to be shown beside them. */
  source: string;
  items: Item[];
}

/** The mean E along the grain and the mean G in N/mm², and the mean density in kg/m³. */
type Grades = Record<string, [E: number, G: number, density: number]>;

const SOLID_TIMBER: Grades = {
  C14: [7000, 440, 350],
  C16: [8000, 500, 370],
  C18: [9000, 560, 380],
  C20: [9500, 590, 400],
  C22: [10000, 630, 410],
  C24: [11000, 690, 420],
  C27: [11500, 720, 430],
  C30: [12000, 750, 460],
  C35: [13000, 810, 470],
  C40: [14000, 880, 480],
  C45: [15000, 940, 490],
  C50: [16000, 1000, 520],
  D18: [9500, 590, 570],
  D24: [10000, 630, 580],
  D27: [10500, 660, 610],
  D30: [11000, 690, 640],
  D35: [12000, 750, 650],
  D40: [13000, 810, 660],
  D45: [13500, 840, 700],
  D50: [14000, 880, 740],
  D55: [15500, 970, 790],
  D60: [17000, 1060, 840],
  D65: [18500, 1160, 900],
  D70: [20000, 1250, 960],
  D75: [22000, 1380, 1020],
  D80: [24000, 1500, 1080],
};

const GLULAM: Grades = {
  GL20h: [8400, 650, 370],
  GL22h: [10500, 650, 410],
  GL24h: [11500, 650, 420],
  GL26h: [12100, 650, 445],
  GL28h: [12600, 650, 460],
  GL30h: [13600, 650, 480],
  GL32h: [14200, 650, 490],
  GL20c: [10400, 650, 390],
  GL22c: [10400, 650, 390],
  GL24c: [11000, 650, 400],
  GL26c: [12000, 650, 420],
  GL28c: [12500, 650, 420],
  GL30c: [13000, 650, 430],
  GL32c: [13500, 650, 440],
};

/** Along the grain, per K. */
const TIMBER_EXPANSION = 5e-6;

const timber = (grades: Grades, prefix: string): Material[] =>
  Object.entries(grades)
    .filter(([id]) => id.startsWith(prefix))
    .map(([id, [E, G, density]]) => ({ id, E: E * 1e6, G: G * 1e6, density, expansion: TIMBER_EXPANSION }));

export const MATERIAL_LIBRARY: readonly LibraryGroup<Material>[] = [
  { title: 'Softwood', source: 'EN 338:2016, mean values', items: timber(SOLID_TIMBER, 'C') },
  { title: 'Hardwood', source: 'EN 338:2016, mean values', items: timber(SOLID_TIMBER, 'D') },
  { title: 'Glulam', source: 'EN 14080:2013, mean values', items: timber(GLULAM, 'GL') },
  {
    title: 'Metals',
    source: 'The usual design values',
    items: [
      { id: 'Steel', E: 210e9, G: 81e9, poisson: 0.3, density: 7850, expansion: 12e-6 },
      { id: 'Aluminium', E: 70e9, G: 27e9, poisson: 0.3, density: 2700, expansion: 23e-6 },
    ],
  },
  {
    title: 'Pultruded GFRP',
    source: 'Typical values along the fibres. Use the maker’s for design',
    items: [
      { id: 'GFRP E17', E: 17e9, G: 3e9, density: 1800, expansion: 10e-6 },
      { id: 'GFRP E23', E: 23e9, G: 3e9, density: 1900, expansion: 10e-6 },
    ],
  },
];
