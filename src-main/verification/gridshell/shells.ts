/** The dome and the vault, from the surface to the released and loaded shell. */
import type { ById } from '../../../src-shared/results/results.ts';
import { solveAll, within, withinPercent, type ReferenceCase } from '../reference.ts';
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

const corrugatedVault: ReferenceCase = {
  name: 'Corrugated vault',
  source: SOURCE,
  run() {
    const { form } = solveAll(vault());
    return [
      within('nodes', Object.keys(form.positions).length, 1360, 0),
      within('bars', Object.keys(form.memberForces).length, 2544, 0),
      within('crown after release [m]', meanZ(form.positions, ['vault/0,0', 'vault/1,1']), 9.318, 0.02),
    ];
  },
};

export const SHELL_CASES = [loadedDome('relaxation'), domeVariants, corrugatedVault];
