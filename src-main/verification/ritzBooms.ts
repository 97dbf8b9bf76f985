/** The lattice booms of Tizzi (2000). Their dimensions are rebuilt from its counts of unknowns and its frequencies. */
import { boom } from '../../src-shared/generators/boom.ts';
import { emptyDocument } from '../../src-shared/model/model.ts';
import type { AnalysisResult } from '../../src-shared/results/results.ts';
import { runAll, solveAll, within, withinPercent, type Check, type ReferenceCase } from './reference.ts';

const [E, DENSITY, A, I] = [70e9, 2700, 6.2832e-5, 3.1416e-9];
const INDEPENDENT = 'the same series, programmed independently';

function boomOf(
  bays: number,
  orders: number[],
  memberOrder: number,
  bracing: 'none' | 'zigzag' = 'none',
): object {
  const { members = [], ...items } = boom.generate({ bays, bracing });
  return {
    ...emptyDocument(),
    ...items,
    materials: [{ id: 'alloy', E, G: E / 2.6, density: DENSITY }],
    sections: [{ id: 'tube', shape: 'general', A, Iy: I, Iz: I, J: 2 * I, Asy: A / 2, Asz: A / 2 }],
    members: members.map((member) => ({ ...member, material: 'alloy', section: 'tube' })),
    analyses: [{ id: 'modes', type: 'modal', modes: 3, ritz: { orders, memberOrder } }],
  };
}

const solve = (...given: Parameters<typeof boomOf>): Required<AnalysisResult> =>
  solveAll(boomOf(...given)).modes;

const compared = (how: string, frequencies: number[], expected: number[], percent: number): Check[] =>
  expected.map((value, k) =>
    withinPercent(
      `ωd × 10⁶ of mode ${k + 1}, ${how}`,
      2e6 * Math.PI * frequencies[k] * Math.sqrt(DENSITY / E),
      value,
      percent,
    ),
  );

/** Bays, Na, Nel and N; the paper's frequencies; and those of the same series. */
const TABLE = [
  [
    [3, 5, 2, 306],
    [1884, 2125, 3771],
    [1882.16, 2123.71, 3770.47],
  ],
  [
    [3, 3, 3, 378],
    [1884, 2125, 3771],
    [1882.15, 2123.71, 3770.46],
  ],
  [
    [4, 3, 3, 486],
    [1385, 1580, 2828],
    [1383.46, 1578.83, 2827.66],
  ],
  [
    [4, 4, 3, 504],
    [1380, 1577, 2824],
    [1378.41, 1575.23, 2823.7],
  ],
  [
    [5, 4, 3, 612],
    [1087, 1252, 2258],
    [1085.3, 1251.03, 2257.59],
  ],
  [
    [5, 5, 3, 630],
    [1086, 1252, 2257],
    [1084.66, 1250.5, 2256.9],
  ],
];

/** For 3, 4 and 5 bays. */
const ELEMENTS = [
  [1882.14, 2123.7, 3770.42],
  [1378.41, 1575.23, 2823.69],
  [1084.66, 1250.5, 2256.89],
];

const booms = TABLE.map(([[bays, along, member, unknowns], paper, series]): ReferenceCase => ({
  name: `${bays} bays, Na = ${along}, Nel = ${member}`,
  source: `Tizzi (2000), Tables 1, 4 and 7; ${INDEPENDENT}; and independent Timoshenko elements, 16 to a chord`,
  run() {
    const { frequencies, ritz } = solve(bays, [along, 1, 3], member);
    return [
      within('unknowns', ritz.unknowns, unknowns, 0),
      ...compared('against the paper', frequencies, paper, 0.25),
      ...compared('against the series', frequencies, series, 0.02),
      ...(along === bays
        ? compared('by the frame solver', ritz.frameFrequencies, ELEMENTS[bays - 3], 0.02)
        : []),
    ];
  },
}));

const traps: ReferenceCase = {
  name: 'Orders that are dependent, ill conditioned or locked',
  source: `The ranks of ${INDEPENDENT}; and independent Timoshenko elements`,
  run() {
    const [four, wide] = [solve(3, [4, 1, 3], 3), solve(3, [3, 2, 3], 3)];
    return [
      within('dependent functions of (4, 1, 3, 3)', four.ritz.dependent, 18, 0),
      within('dependent functions of (3, 2, 3, 3)', wide.ritz.dependent, 54, 0),
      ...compared('by (3, 2, 3, 3)', wide.frequencies, ELEMENTS[0], 0.02),
      ...compared('of five bays by (6, 1, 3, 3)', solve(5, [6, 1, 3], 3).frequencies, ELEMENTS[2], 0.02),
      within(
        'Nel = 1 is refused',
        Number(runAll(boomOf(3, [3, 1, 3], 1)).modes.result.status === 'failed'),
        1,
        0,
      ),
    ];
  },
};

const braced: ReferenceCase = {
  name: 'Boom of 24 braced bays',
  source: 'The frame solver',
  long: true,
  run() {
    const { frequencies, ritz } = solve(24, [18, 2, 3], 4, 'zigzag');
    return ritz.frameFrequencies.map((expected, k) =>
      withinPercent(`frequency of mode ${k + 1} [Hz]`, frequencies[k], expected, 0.1),
    );
  },
};

export const RITZ_CASES = [...booms, traps, braced];
