/** Vibration and buckling of panels and solids, against closed forms. */
import { describe, test } from 'vitest';
import {
  cuboid,
  loaded,
  nodesWhere,
  rectangle,
  type Setup,
} from '../../../../src-main/verification/continuum/models.ts';
import { solveAll } from '../../../../src-main/verification/reference.ts';
import type { Items } from '../../../../src-shared/generators/generator.ts';
import type { Vector } from '../../../../src-shared/geometry/vector.ts';
import { expectClose } from '../../frame/expect.ts';
import { FOIL, solve, STEEL } from './setups.ts';

test('a drum after its prestress has the frequency √(T/2μ) of a unit square', () => {
  const model = loaded(rectangle(1, 1, 12, 12, { edge: 'pinned', prestress: 1000 }), { material: FOIL });
  const { modes } = solveAll({
    ...model,
    analyses: [...model.analyses, { id: 'modes', type: 'modal', after: 'a', modes: 1 }],
  });
  expectClose(modes.frequencies[0], Math.sqrt(1000 / (2 * 1.75)), 0.01);
  expectClose(modes.totalMass, 1.75);
});

test('a square plate buckles at 4 π² D/b² (Bryan)', () => {
  const [t, strain] = [0.005, 1e-4];
  const { criticalPoints } = solve(rectangle(1, 1, 12, 12, { kind: 'shell', thickness: t }), {
    material: STEEL,
    held: ([x, y]) => ({
      uz: (x % 1 === 0 || y % 1 === 0) && 0,
      ux: x % 1 === 0 && -x * strain,
      uy: x === 0 && y === 0 && 0,
    }),
  });
  expectClose(criticalPoints[0].factor * strain, (4 * Math.PI ** 2 * t ** 2) / (12 * 0.91), 0.02);
});

describe('linear buckling after a nonlinear state', () => {
  const factorOf = (items: Items, setup: Setup, share: number) => {
    const model = loaded(items, setup);
    return solveAll({
      ...model,
      combinations: [{ id: 'part', factors: { L: share } }],
      analyses: [
        { id: 'a', type: 'nonlinear', load: 'part' },
        { id: 'b', type: 'buckling', load: 'L', after: 'a' },
      ],
    }).b.factors[0];
  };

  test.each([0, 0.5])('gives 4 π² D/b² for a square plate (Bryan), from %f of its load', (share) => {
    const [t, strain] = [0.005, 1e-4];
    const held = ([x, y]: Vector) => ({
      uz: (x % 1 === 0 || y % 1 === 0) && 0,
      ux: x % 1 === 0 && -x * strain,
      uy: x === 0 && y === 0 && 0,
    });
    const factor = factorOf(
      rectangle(1, 1, 12, 12, { kind: 'shell', thickness: t }),
      { material: STEEL, held },
      share,
    );
    expectClose(factor * strain, (4 * Math.PI ** 2 * t ** 2) / (12 * 0.91), 0.02);
  });

  test('gives π² EI/4L² for a column of bricks (Euler)', () => {
    const items = cuboid([4, 1, 0.5], [50, 1, 4]);
    const loads = nodesWhere(items, ([x]) => x === 4).map((node) => ({
      type: 'nodal',
      node,
      force: [-0.1, 0, 0],
    }));
    const held = ([x]: Vector) => (x === 0 ? { ux: 0, uy: 0, uz: 0 } : { uy: 0 });
    const factor = factorOf(items, { material: { E: 1e6, poisson: 0 }, held, loads }, 1);
    expectClose(factor, (Math.PI ** 2 * 1e6 * 0.5 ** 3) / 12 / 64, 0.03);
  });
});
