import { describe, expect, it } from 'vitest';
import { memberAxes } from '../../../src-shared/geometry/memberAxes.ts';
import { add, cross, distance, dot, length, scale, vectorAt } from '../../../src-shared/geometry/vector.ts';
import { resolveModel } from '../../../src-shared/model/validate.ts';
import { RodGroup } from '../../../src-main/engine/elements/rod.ts';
import { multiplySkew } from '../../../src-main/engine/solvers/assembler.ts';
import { Equations } from '../../../src-main/engine/solvers/equations.ts';
import { withMembers } from '../../../src-main/engine/structure/members.ts';
import { noLoading } from '../../../src-main/engine/structure/loading.ts';
import { loadingOf, loadsNamed } from '../../../src-main/engine/structure/modelLoads.ts';
import { cayleyOf, turnFrame } from '../../../src-main/engine/structure/rotation.ts';
import { skeletonOf } from '../../../src-main/engine/structure/skeleton.ts';
import { Stage } from '../../../src-main/engine/structure/stage.ts';
import { StructureBuilder } from '../../../src-main/engine/structure/structure.ts';
import { solveAll } from '../../../src-main/verification/reference.ts';
import { analysed, cantilever } from '../../../src-main/verification/spaceFrames/models.ts';
import { elementSuite } from '../elements/suite.ts';
import { expectClose } from '../frame/expect.ts';
import { dice } from '../frame/randomFrame.ts';
import { everything } from './models.ts';

/** The spin that a change of one component of a rotation vector gives. */
function spinOf(rotation, k) {
  const [angle, axis] = [length(rotation), [0, 1, 2].map((i) => Number(i === k))];
  const swept = cross(rotation, axis);
  const bent = scale(cross(rotation, swept), (angle - Math.sin(angle)) / angle ** 3);
  return add(add(axis, scale(swept, (1 - Math.cos(angle)) / angle ** 2)), bent);
}

const specimen = (formulation, more) => (start, end, turn) => {
  const posed = (motion) => {
    const builder = new StructureBuilder();
    const axes = memberAxes(start, end, turn([0, 0, 1]));
    const ends = [start, end].map((at, k) => builder.addNode(add(at, vectorAt(motion, 2 * k)), axes));
    const structure = builder.build();
    for (const k of [0, 1]) turnFrame(structure.frames, k, ...cayleyOf(vectorAt(motion, 2 * k + 1)));
    const stiffness = { EA: 6e4, EIy: 2e3, EIz: 7e3, GJ: 900, ...more };
    const rod = { start: ends[0], end: ends[1], length: distance(start, end), formulation, ...stiffness };
    return [new RodGroup(structure, [rod]), structure];
  };
  return {
    size: 12,
    forces(motion) {
      const [group, structure] = posed(motion);
      return group.endActions(structure, 0).map((action) => -action);
    },
    tangent(motion) {
      const [group, structure] = posed(motion);
      let matrix;
      group.addTangent(structure, { add: (_, entries) => (matrix = entries) });
      return Array.from(matrix, (entry, at) => {
        const triple = Math.floor((at % 12) / 3);
        return triple % 2
          ? dot(vectorAt(matrix, Math.floor(at / 3)), spinOf(vectorAt(motion, triple), at % 3))
          : entry;
      });
    },
  };
};

/** A cantilever at 0.8 of Euler's load with a small side load: Timoshenko and Gere, §1.3. */
const beamColumnError = (element) => (divisions) => {
  const [EI, u] = [1100, (Math.sqrt(0.8) * Math.PI) / 2];
  const P = (EI * u * u) / 9;
  const loads = [{ type: 'nodal', node: '1', force: [-P, 0, 1e-5 * P] }];
  const model = cantilever({ A: 100, Iy: 1e-7, J: 1e-6 }, loads, { divisions, element });
  return solveAll(analysed(model)).path.displacements[1][2] / (1e-5 * 3 * (Math.tan(u) / u - 1)) - 1;
};

for (const [formulation, more] of [
  ['beamColumn'],
  ['beamColumn', { shear: [1e-4, 3e-5] }],
  ['cubic'],
  ['cubicPointwise'],
  ['rod'],
]) {
  elementSuite({
    name: `the corotational element "${formulation}"${more ? ' with shear' : ''}`,
    create: specimen(formulation, more),
    reach: 1,
    convergence:
      formulation === 'cubic'
        ? [{ problem: 'a beam-column', order: 4, from: 2, error: beamColumnError(formulation) }]
        : [],
  });
}

it('one beam-column is exact for a beam-column', () => {
  expect(Math.abs(beamColumnError('beamColumn')(1))).toBeLessThan(1e-6);
});

describe('the tangent of a whole assembly', () => {
  it('matches differences of the residual far from equilibrium, with every kind of connection and load', () => {
    const document = everything();
    document.loadCases[0].loads.push({
      type: 'nodal',
      node: 'c',
      force: [300, 100, 0],
      moment: [0, 90, 40],
      follower: true,
    });
    const frame = skeletonOf(resolveModel(document), undefined);
    const assembly = withMembers(
      frame,
      undefined,
      frame.bars.map(() => 2),
    );
    const stage = new Stage(
      assembly,
      noLoading(assembly),
      loadingOf(frame, assembly, loadsNamed(frame, 'L'), () => {}),
    );
    const equations = new Equations(assembly.structure, stage.groups);
    const { between } = dice(3);
    const random = () => equations.scales.map(() => between(-1, 1));
    stage.setFactor(500);
    stage.scaleLoads(700);
    equations.move(random(), 0.08);
    equations.residual();
    const { symmetric, skew } = equations.tangent();
    const here = stage.snapshot();
    for (const direction of [random(), random()]) {
      const [ahead, behind] = [1e-6, -1e-6].map((step) => {
        stage.restore(here);
        equations.move(direction, step);
        return equations.residual();
      });
      const twisted = multiplySkew(skew, direction);
      expectClose(
        Array.from(symmetric.multiply(direction), (value, k) => value + twisted[k]),
        Array.from(ahead, (value, k) => (behind[k] - value) / 2e-6),
        1e-7,
      );
    }
  });
});
