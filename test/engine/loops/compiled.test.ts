// The oracle is the plain TypeScript: the same loops as V8 runs them, and the general code for one rod at a time.
import { spawnSync } from 'node:child_process';
import { expect, test } from 'vitest';
import { resolveModel } from '../../../src-shared/model/validate.ts';
import { blocksOf } from '../../../src-shared/results/blocks.ts';
import { runAnalysis } from '../../../src-main/engine/analyses/run.ts';
import { RodGroup } from '../../../src-main/engine/elements/rod.ts';
import { compiling } from '../../../src-main/engine/loops/compiled.ts';
import { Equations } from '../../../src-main/engine/solvers/equations.ts';
import { noLoading } from '../../../src-main/engine/structure/loading.ts';
import { withMembers } from '../../../src-main/engine/structure/members.ts';
import { loadingOf, loadsNamed } from '../../../src-main/engine/structure/modelLoads.ts';
import { skeletonOf } from '../../../src-main/engine/structure/skeleton.ts';
import { Stage } from '../../../src-main/engine/structure/stage.ts';
import { dome } from '../../../src-main/verification/gridshell/models.ts';
import { expectClose } from '../frame/expect.ts';
import { dice } from '../frame/randomFrame.ts';
import { everything } from '../nonlinear/models.ts';

function inBothForms(work) {
  const { from } = compiling;
  try {
    return [Infinity, 0].map((count) => {
      compiling.from = count;
      return work();
    });
  } finally {
    compiling.from = from;
  }
}

function frameOfEverything() {
  const frame = skeletonOf(resolveModel(everything()), undefined);
  const divisions = frame.bars.map(() => 2);
  return { frame, assembly: withMembers(frame, undefined, divisions) };
}

/** All that the equations give, far from equilibrium. */
function probe(equations) {
  const { between } = dice(5);
  const change = equations.scales.map(() => between(-1, 1));
  equations.move(change, 0.08);
  const residual = equations.residual();
  const within = equations.groups.map((group) =>
    group.stresses?.(equations.structure).map((force) => -force),
  );
  const tangents = [equations.tangent(), equations.tangent({ actions: equations.actions, within })];
  return {
    ...equations.structure,
    residual,
    within,
    matrices: tangents.flatMap(({ symmetric, skew }) => [symmetric.values, skew.values]),
    sizes: [equations.greatest, equations.stiffnesses, equations.roundOff(), equations.distortion(change)],
  };
}

test('a frame with every kind of tie and support has the same equations, to the bit', () => {
  const [plain, quick] = inBothForms(() => {
    const { frame, assembly } = frameOfEverything();
    const loading = loadingOf(frame, assembly, loadsNamed(frame, 'L'), () => {});
    const stage = new Stage(assembly, noLoading(assembly), loading);
    stage.setFactor(500);
    return probe(new Equations(assembly.structure, stage.groups));
  });
  expect(quick).toEqual(plain);
});

test('plain rods have the forces and tangents of the general rod, to the bit', () => {
  const [plain, quick] = inBothForms(() => {
    const { structure, rods } = frameOfEverything().assembly;
    const group = new RodGroup(
      structure,
      rods.map((rod) => ({ ...rod, formulation: 'rod', rest: undefined })),
    );
    expect(group.plain !== undefined).toBe(compiling.from === 0);
    return probe(new Equations(structure, [group, { addActions() {}, conservative: false }]));
  });
  expect(quick).toEqual(plain);
});

test('a shell comes to the same shape, with the same forces along its laths', () => {
  const model = resolveModel(dome({ spacing: 2.5, origin: [0.7, 0.3] }));
  const [plain, quick] = inBothForms(() => runAnalysis(model, 'form'));
  expect(plain.result.status).toBe('ok');
  expect(quick.result.positions).toEqual(plain.result.positions);
  const [found, expected] = [quick, plain].map(({ blocks }) => {
    const [{ points, ups }] = blocksOf(blocks, 'shape');
    const forces = blocksOf(blocks, 'field').filter(({ diagram }) => diagram);
    return [points, ups, ...forces.map(({ values }) => values)].map((values) => [...values]);
  });
  expect(found).toHaveLength(8);
  found.forEach((values, k) => expectClose(values, expected[k], k === 1 ? 1e-6 : 1e-11));
});

test('the embedded binary was compiled from the present sources', () => {
  const check = spawnSync(process.execPath, ['scripts/build-loops.js', '--check'], { encoding: 'utf8' });
  expect(check.status, check.stderr).toBe(0);
});
