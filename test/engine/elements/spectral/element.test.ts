import { expect, test } from 'vitest';
import { SpectralGroup } from '../../../../src-main/engine/elements/spectral/element.ts';
import { Basis } from '../../../../src-main/engine/elements/spectral/field.ts';
import { SpectralLoads } from '../../../../src-main/engine/elements/spectral/loads.ts';
import { actionsOf, differenceTangent } from '../../../../src-main/engine/structure/groups.ts';
import { rotationFrom } from '../../../../src-main/engine/structure/rotation.ts';
import { StructureBuilder } from '../../../../src-main/engine/structure/structure.ts';
import { toGlobal, toLocal, memberAxes } from '../../../../src-shared/geometry/memberAxes.ts';
import { turnAxes } from '../../../../src-shared/geometry/turn.ts';
import { add, distance, scale, subtract, vectorAt } from '../../../../src-shared/geometry/vector.ts';
import { expectClose } from '../../frame/expect.ts';
import { dice } from '../../frame/randomFrame.ts';
import { elementSuite } from '../suite.ts';
import { atTip, bent, EIy, L } from './models.ts';

/** Every strain is coupled with every other. */
const law = {
  stiffness: [9, 4, 5, 1, 2, 3].map((own, i, all) =>
    all.map((_, k) => (i === k ? own : 0.1 * Math.cos(i * k + i + k))),
  ),
  extensionTwist: 5,
  pretension: 0,
};

function built(poses, length) {
  const builder = new StructureBuilder();
  const ends = poses.map(({ at, axes }) => builder.addNode(at, axes));
  return {
    structure: builder.build(),
    ends,
    beam: { part: 0, order: ends.length - 1, length, elements: [ends], law, inertia: [] },
  };
}

function actionList(structure, ends, group) {
  const { forces, moments } = actionsOf(structure, [group]);
  return ends.flatMap(({ node }) => [...vectorAt(forces, node), ...vectorAt(moments, node)]);
}

function tangentOf(structure, group) {
  let tangent;
  group.addTangent(structure, { add: (_, matrix) => (tangent = Array.from(matrix)) });
  return tangent;
}

/** The element's own unknowns are the motions of its inner nodes, in the axes of the first. */
const specimenOf = (order) => (start, end, turn) => {
  const rest = memberAxes(start, end, turn([0.2, -0.3, 1]));
  const length = distance(start, end);
  const { nodes } = new Basis(order, length);
  const posesOf = (motion) => {
    const [first, last] = [start, end].map((at, i) => ({
      at: add(at, vectorAt(motion, 2 * i)),
      axes: turnAxes(rest, vectorAt(motion, 2 * i + 1)),
    }));
    const inner = nodes.slice(1, -1).map((place, i) => ({
      at: add(first.at, toGlobal(first.axes, add([place * length, 0, 0], vectorAt(motion, 4 + 2 * i)))),
      axes: turnAxes(first.axes, toGlobal(first.axes, vectorAt(motion, 5 + 2 * i))),
    }));
    return [first, ...inner, last];
  };
  const inSuiteOrder = (values) => [
    ...values.slice(0, 6),
    ...values.slice(-6),
    ...Array.from({ length: 2 * order - 2 }, (_, i) => toLocal(rest, vectorAt(values, 2 + i))).flat(),
  ];
  const size = 6 * (order + 1);
  return {
    size,
    forces(motion) {
      const { structure, ends, beam } = built(posesOf(motion), length);
      return inSuiteOrder(actionList(structure, ends, new SpectralGroup(beam)).map((action) => -action));
    },
    tangent(motion) {
      const { structure, beam } = built(posesOf(motion), length);
      const matrix = tangentOf(structure, new SpectralGroup(beam));
      const columns = motion.map((value, j) => {
        const [ahead, behind] = [1e-5, -1e-5].map((by) => posesOf(motion.with(j, value + by)));
        const moves = ahead.flatMap(({ at, axes }, i) =>
          [subtract(at, behind[i].at), rotationFrom(behind[i].axes, axes)].flatMap((v) => scale(v, 5e4)),
        );
        return inSuiteOrder(
          moves.map((_, row) => moves.reduce((sum, move, k) => sum + matrix[size * row + k] * move, 0)),
        );
      });
      return motion.flatMap((_, i) => columns.map((column) => column[i]));
    },
  };
};

for (const order of [1, 2, 4]) {
  const error = (divisions) => {
    const { displacements } = bent(
      atTip(undefined, [0, (-Math.PI * EIy) / L, 0]),
      { divisions, spectral: { order } },
      { tolerance: 1e-6 },
      { plane: 'xz' },
    );
    return (displacements.tip[2] * Math.PI) / (2 * L) - 1;
  };
  elementSuite({
    name: `spectral element of order ${order}`,
    create: specimenOf(order),
    reach: 1.5,
    convergence: [{ problem: 'a half circle', order: 2 * order, error }],
  });
}

test('the tangents of the element and of follower loads hold beyond half a turn within it', () => {
  const { vector } = dice(5);
  const poses = new Basis(4, 1).nodes.map((place) => ({
    at: add([Math.sin(4.5 * place) / 4.5, (1 - Math.cos(4.5 * place)) / 4.5, 0], vector(0.02)),
    axes: turnAxes(memberAxes([0, 0, 0], [1, 0, 0]), add([0, 0, 4.5 * place], vector(0.2))),
  }));
  const { structure, ends, beam } = built(poses, 1);
  const load = {
    points: [{ at: 0.7, force: vector(1), moment: vector(1), follows: true }],
    spans: [{ from: 0.1, to: 0.9, start: vector(1), end: vector(1), follows: true }],
    strains: [],
  };
  for (const group of [new SpectralGroup(beam), new SpectralLoads(structure, beam, load, false)]) {
    const differences = differenceTangent(structure, ends, 1, () => actionList(structure, ends, group));
    expectClose(tangentOf(structure, group), [...differences], 1e-7);
  }
  expect(new SpectralGroup(beam).reversedAt(structure)).toBeUndefined();
});
