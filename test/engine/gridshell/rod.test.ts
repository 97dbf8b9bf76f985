import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { add, cross, vectorAt } from '../../../src-shared/geometry/vector.ts';
import { GLOBAL_AXES } from '../../../src-shared/model/placement.ts';
import { RodGroup } from '../../../src-main/engine/elements/rod.ts';
import { cayleyOf, rotationBetween, turnFrame } from '../../../src-main/engine/structure/rotation.ts';
import { actionsOf } from '../../../src-main/engine/structure/groups.ts';
import { StructureBuilder } from '../../../src-main/engine/structure/structure.ts';

const vector = (size) => fc.tuple(...Array(3).fill(fc.double({ min: -size, max: size, noNaN: true })));
const seeded = { seed: 7, numRuns: 60 };

function rod() {
  const builder = new StructureBuilder();
  const [start, end] = [builder.addNode([0, 0, 0], GLOBAL_AXES), builder.addNode([0.8, 0, 0], GLOBAL_AXES)];
  const structure = builder.build();
  return {
    structure,
    group: new RodGroup(structure, [{ start, end, length: 0.8, EA: 4e5, EIy: 2e3, EIz: 7e3, GJ: 900 }]),
  };
}

function moveRigidly({ positions, frames }, turn, shift) {
  for (const frame of [0, 1]) turnFrame(frames, frame, ...cayleyOf(turn));
  const carried = Float64Array.from(GLOBAL_AXES.flat());
  turnFrame(carried, 0, ...cayleyOf(turn));
  for (const node of [0, 1]) {
    const [x, y, z] = vectorAt(positions, node);
    positions.set(
      shift.map((offset, k) => offset + x * carried[k] + y * carried[3 + k] + z * carried[6 + k]),
      3 * node,
    );
  }
}

const deformed = fc
  .tuple(vector(0.1), vector(0.4), vector(0.4), vector(1.7))
  .map(([stretch, first, second, turn]) => {
    const { structure, group } = rod();
    structure.positions.set(add([0.8, 0, 0], stretch), 3);
    turnFrame(structure.frames, 0, ...first);
    turnFrame(structure.frames, 1, ...second);
    moveRigidly(structure, turn, [1, 2, 3]);
    return { structure, group };
  });

describe('the rod', () => {
  it('exerts the negative gradient of its energy, against central differences', () => {
    fc.assert(
      fc.property(deformed, ({ structure, group }) => {
        const { forces, moments } = actionsOf(structure, [group]);
        const exerted = [...forces, ...moments];
        const size = Math.max(1, ...exerted.map(Math.abs));
        const energyAfter = (k, h) => {
          const moved = structuredClone(structure);
          if (k < 6) moved.positions[k] += h;
          else turnFrame(moved.frames, k < 9 ? 0 : 1, ...[0, 1, 2].map((axis) => (axis === k % 3 ? h : 0)));
          return group.energy(moved);
        };
        exerted.forEach((action, k) => {
          expect(
            Math.abs(action + (energyAfter(k, 1e-6) - energyAfter(k, -1e-6)) / 2e-6) / size,
          ).toBeLessThan(1e-6);
        });
      }),
      seeded,
    );
  });

  it('is in equilibrium by itself, although EIy ≠ EIz', () => {
    fc.assert(
      fc.property(deformed, ({ structure, group }) => {
        const { forces, moments } = actionsOf(structure, [group]);
        const [first, second] = [0, 1].map((k) =>
          add(vectorAt(moments, k), cross(vectorAt(structure.positions, k), vectorAt(forces, k))),
        );
        expect(Math.hypot(...add(first, second))).toBeLessThan(1e-8);
      }),
      seeded,
    );
  });

  it('exerts nothing after a rigid motion', () => {
    fc.assert(
      fc.property(vector(1.8), vector(10), (turn, shift) => {
        const { structure, group } = rod();
        moveRigidly(structure, turn, shift);
        const { forces, moments } = actionsOf(structure, [group]);
        expect(Math.hypot(...forces, ...moments)).toBeLessThan(1e-8);
      }),
      seeded,
    );
  });

  it('knows a frame that points backwards or is upside down', () => {
    for (const turn of [
      [0, 0, 3],
      [3, 0, 0],
    ]) {
      const { structure, group } = rod();
      expect(group.reversedAt(structure)).toBeUndefined();
      turnFrame(structure.frames, 1, ...cayleyOf(turn));
      expect(group.reversedAt(structure)).toBe(0);
    }
  });
});

it('reads back a rotation vector of any length up to π', () => {
  fc.assert(
    fc.property(vector(1.8), (turn) => {
      const { structure } = rod();
      const before = structure.frames.slice();
      turnFrame(structure.frames, 0, ...cayleyOf(turn));
      rotationBetween(before, structure.frames, 0).forEach((angle, k) =>
        expect(angle).toBeCloseTo(turn[k], 9),
      );
    }),
    seeded,
  );
});
