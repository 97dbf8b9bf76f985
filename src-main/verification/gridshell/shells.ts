/** The dome and the vault, from the surface to the released and loaded shell. */
import {
  add,
  distance,
  dot,
  scale,
  subtract,
  unit,
  type Vector,
} from '../../../src-shared/geometry/vector.ts';
import type { ModelDocument } from '../../../src-shared/model/model.ts';
import type { AnalysisResult, ById } from '../../../src-shared/results/results.ts';
import type { FormedState } from '../../engine/analyses/formFinding.ts';
import { Net } from '../../engine/gridshell/net.ts';
import { slidJoints } from '../../engine/gridshell/warmStart.ts';
import { runAll, solveAll, within, withinPercent, type ReferenceCase } from '../reference.ts';
import { dome, nameOf, vault, type Way } from './models.ts';

/** The paper prints no figure for either. */
const SOURCE =
  "A separate C++ program for the method of D'Amico et al. (2014); no outside solver confirms it";

const CROWN = ['dome/0,0', 'dome/1,0', 'dome/0,1', 'dome/1,1'];

const meanZ = (vectors: ById<number[]>, ids: readonly string[]): number =>
  ids.reduce((sum, id) => sum + vectors[id][2], 0) / ids.length;

export const loadedDome = (solver: Way['solver']): ReferenceCase => ({
  name: `Spherical dome, ${nameOf({ solver, element: 'rod' })}`,
  source: SOURCE,
  run() {
    const { form, load } = solveAll({
      ...dome(),
      loadCases: [{ id: 'P', loads: [{ type: 'nodal', gridShell: 'dome', force: [0, 0, -2000] }] }],
      analyses: [
        { id: 'form', type: 'formFinding', gridShell: 'dome', solver },
        { id: 'load', type: 'nonlinear', load: 'P', after: 'form', solver, steps: 10, watch: CROWN },
      ],
    });
    const deflections = [4.88, 9.99, 15.37, 21.03, 27, 33.3, 39.97, 47.03, 54.54, 62.52];
    return [
      within('joints', Object.keys(form.scissorAngles).length, 456, 0),
      within('supports', Object.keys(form.reactions).length, 104, 0),
      within('bars', Object.keys(form.memberForces).length, 964, 0),
      within(
        'length of lath [m]',
        form.laths.reduce((sum, { length }) => sum + length, 0),
        910.2,
        0.3,
      ),
      within('crown after release [m]', meanZ(form.positions, CROWN), 10.836, 0.01),
      ...deflections.map((expected, k) =>
        withinPercent(
          `deflection at ${(k + 1) / 5} kN [mm]`,
          -1000 * meanZ(load.path[k].displacements, CROWN),
          expected,
          2,
        ),
      ),
    ];
  },
});

const domeVariants: ReferenceCase = {
  name: 'Spherical dome',
  source: SOURCE,
  run() {
    const clamped = solveAll(dome({ boundary: 'clamped' })).form;
    const onNode = solveAll(dome({ originAt: 'node' })).form;
    const ends = Object.keys(clamped.reactions).map((id) => Math.hypot(...clamped.positions[id]));
    return [
      within('crown with clamped ends [m]', meanZ(clamped.positions, CROWN), 10.977, 0.005),
      within('furthest cut end from the centre [m]', Math.max(...ends), 11, 0.001),
      within('joints with one at the crown', Object.keys(onNode.scissorAngles).length, 457, 0),
      within('supports with a joint at the crown', Object.keys(onNode.reactions).length, 100, 0),
      within('crown with a joint there [m]', onNode.positions['dome/0,0'][2], 10.859, 0.01),
    ];
  },
};

/** The result of form finding, and the mat as it lay on the surface before it was cut. */
function formedWithMat(model: ModelDocument): {
  form: Required<AnalysisResult>;
  slid: (i: number, j: number) => Vector;
} {
  const { result, state } = runAll(model).form;
  if (result.status === 'failed') throw new Error(result.message);
  const net = new Net(slidJoints((state as FormedState).last));
  return { form: result as Required<AnalysisResult>, slid: (i, j) => net.get(i, j)?.at ?? [NaN, NaN, NaN] };
}

const domeOnSphere: ReferenceCase = {
  name: 'Spherical dome before it is cut',
  source: "The Chebyshev net of D'Amico et al. (2014), Eq. 61, grown from the two middle laths",
  run() {
    const { slid } = formedWithMat(dome());
    const net = new Map<string, Vector>();
    const normalAt = (i: number, j: number): Vector => net.get(`${i},${j}`) ?? unit(slid(i, j));
    let gap = 0;
    for (let i = 2; slid(i, 2)[2] > 4.582; i++) {
      for (let j = 2; slid(i, j)[2] > 4.582; j++) {
        const [corner, a, b] = [normalAt(i - 1, j - 1), normalAt(i, j - 1), normalAt(i - 1, j)];
        const opposite = unit(subtract(scale(add(a, b), dot(corner, add(a, b)) / (1 + dot(a, b))), corner));
        net.set(`${i},${j}`, opposite);
        gap = Math.max(gap, distance(opposite, scale(slid(i, j), 1 / 11)));
      }
    }
    return [
      within('crown [m]', slid(0, 0)[2], Math.sqrt(121 - 0.5), 0.001),
      within('greatest gap [% of the radius]', net.size > 0 ? 100 * gap : NaN, 0, 0.03),
    ];
  },
};

const corrugatedVault: ReferenceCase = {
  name: 'Corrugated vault',
  source: SOURCE,
  run() {
    const { form, slid } = formedWithMat(vault());
    return [
      within('nodes', Object.keys(form.positions).length, 1360, 0),
      within('bars', Object.keys(form.memberForces).length, 2544, 0),
      within('crown on the surface [m]', slid(0, 0)[2], 9.532, 0.002),
      within('crown after release [m]', meanZ(form.positions, ['vault/0,0', 'vault/1,1']), 9.318, 0.02),
    ];
  },
};

export const SHELL_CASES = [loadedDome('relaxation'), domeVariants, domeOnSphere, corrugatedVault];
