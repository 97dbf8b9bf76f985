import { expect, test } from 'vitest';
import { GLOBAL_AXES } from '../../../src-shared/model/placement.ts';
import { RodGroup } from '../../../src-main/engine/elements/rod.ts';
import { Equations } from '../../../src-main/engine/solvers/equations.ts';
import { hasten } from '../../../src-main/engine/solvers/foresight.ts';
import { CLAMPED, StructureBuilder } from '../../../src-main/engine/structure/structure.ts';

const STIFFNESS = { EA: 1e8, EIy: 1e5, EIz: 2e5, GJ: 5e4 };
/** Of a column of 8 m between clamped ends: 4π² EI/L². */
const EULER = (4 * Math.PI ** 2 * STIFFNESS.EIy) / 64;

test.each([
  [0.9, true],
  [1.1, false],
])('a straight column all but at rest, under %s of Euler’s load, is taken as stable: %s', (share, stable) => {
  const pitch = 1 - (share * EULER) / STIFFNESS.EA;
  const builder = new StructureBuilder();
  const ends = Array.from({ length: 9 }, (_, k) =>
    builder.addNode([k * pitch + (k === 4 ? 1e-7 : 0), 0, 0], GLOBAL_AXES, k % 8 === 0 ? CLAMPED : 0),
  );
  const structure = builder.build();
  const rods = ends.slice(1).map((end, k) => ({ start: ends[k], end, length: 1, ...STIFFNESS }));
  const equations = new Equations(structure, [new RodGroup(structure, rods)]);
  expect(hasten(equations, { tolerance: 0.1, trusted: 1e-5, stumbles: 8, onIteration() {} })).toBe(stable);
});
