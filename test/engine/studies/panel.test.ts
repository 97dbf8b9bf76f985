import { expect, test } from 'vitest';
import { discretise, spaceOf, type Plate } from '../../../src-main/engine/studies/panel/equations.ts';
import { isStable } from '../../../src-main/engine/studies/panel/homotopy.ts';
import { polynomialSide } from '../../../src-main/engine/studies/panel/sides.ts';
import { runAll } from '../../../src-main/verification/reference.ts';
import { emptyDocument } from '../../../src-shared/model/model.ts';

const run = (settings) =>
  runAll({
    ...emptyDocument(),
    analyses: [{ id: 's', type: 'panelDeflection', level: 4, steps: 1, ...settings }],
  }).s.result;

const { PI, sin, cosh, tanh } = Math;
const odd = Array.from({ length: 100 }, (_, k) => 2 * k + 1);

test.each([
  [2.1, 1.3],
  [0.9, 1.37],
])('an orthotropic panel of %f × %f m on a foundation agrees with Navier’s series', (a, b) => {
  const [h, Ex, Ey, G, poisson, K, Gx, Gy, q] = [0.018, 10e9, 3e9, 0.7e9, 0.25, 2e5, 3e4, 1e4, 500];
  const Dx = (Ex * h ** 3) / 12 / (1 - (poisson ** 2 * Ey) / Ex);
  const Dy = (Dx * Ey) / Ex;
  const H = poisson * Dy + (G * h ** 3) / 6;
  let [w, My] = [0, 0];
  for (const m of odd) {
    for (const n of odd) {
      const [x2, y2] = [((m * PI) / a) ** 2, ((n * PI) / b) ** 2];
      const stiffness = Dx * x2 ** 2 + 2 * H * x2 * y2 + Dy * y2 ** 2 + K + Gx * x2 + Gy * y2;
      const term = (16 * q * sin((m * PI) / 2) * sin((n * PI) / 2)) / (PI ** 2 * m * n * stiffness);
      [w, My] = [w + term, My + term * Dy * (y2 + poisson * x2)];
    }
  }
  const foundation = { modulus: K, shearAlong: Gy, shearAcross: Gx, angle: PI / 2 };
  const { study } = run({
    lengthX: a,
    lengthY: b,
    thickness: h,
    Ex,
    Ey,
    G,
    poisson,
    pressure: q,
    foundation,
    membrane: false,
    level: 5,
  });
  expect(Number(study.deflection) / w).toBeCloseTo(1, 3);
  expect(Number(study.checkDeflection) / w).toBeCloseTo(1, 4);
  expect(Number(study.momentY) / My).toBeCloseTo(1, 2);
});

test('uniform moments on two edges agree with Lévy’s series', () => {
  // Timoshenko and Woinowsky-Krieger, Theory of Plates and Shells, section 41.
  const D = (70e9 * 0.01 ** 3) / 12 / 0.91;
  const terms = odd.map(
    (m) => (sin((m * PI) / 2) * ((m * PI) / 2) * tanh((m * PI) / 2)) / m ** 3 / cosh((m * PI) / 2),
  );
  const w = ((2 * 30) / PI ** 3 / D) * terms.reduce((sum, term) => sum + term);
  const edge = { type: 'simple', moment: 30 };
  const aluminium = {
    lengthX: 1,
    lengthY: 1,
    thickness: 0.01,
    Ex: 70e9,
    Ey: 70e9,
    G: 70e9 / 2.6,
    poisson: 0.3,
  };
  const { study } = run({ ...aluminium, pressure: 0, top: edge, bottom: edge, membrane: false, level: 5 });
  expect(Number(study.deflection) / w).toBeCloseTo(1, 2);
});

test('a panel turned by a right angle gives the same answer', () => {
  const clamped = { type: 'clamped', rotation: 0.01 };
  const first = run({
    lengthX: 1,
    lengthY: 1.5,
    Ex: 9e9,
    Ey: 3e9,
    poisson: 0.3,
    distribution: 'x',
    right: { ...clamped, distribution: 'sin(pi*y/1.5)' },
  });
  const turned = run({
    lengthX: 1.5,
    lengthY: 1,
    Ex: 3e9,
    Ey: 9e9,
    poisson: 0.1,
    distribution: 'y',
    top: { ...clamped, distribution: 'sin(pi*x/1.5)' },
  });
  for (const [one, other] of [
    ['deflection', 'deflection'],
    ['momentX', 'momentY'],
    ['stressX', 'stressY'],
  ])
    expect(Number(first.study[one]) / Number(turned.study[other])).toBeCloseTo(1, 5);
});

test('the operator, the terms and the controls do not change the answer', () => {
  const panel = { pressure: 500, foundation: { modulus: 1e4, cubic: 1e8, shearAlong: 2e3, angle: 0.5 } };
  const { deflection } = run(panel).study;
  const settings = [
    { operator: 'bending', termCount: 2 },
    { operator: 'winkler', termCount: 3, accelerate: false },
    { operator: 'pasternak', termCount: 5 },
    { operator: 'augmented', control: -0.3, stressControl: -0.8, accelerate: false },
  ];
  for (const more of settings)
    expect(Number(run({ ...panel, ...more }).study.deflection) / Number(deflection)).toBeCloseTo(1, 6);
});

test('the test of stability finds the buckling load 4π²D/b² of a square plate', () => {
  const side = polynomialSide({ length: 1, intervals: 2, degree: 5 }, [2, 2], 10);
  const bending: Plate['ofStress'] = [
    [1, 4, 0],
    [2, 2, 2],
    [1, 0, 4],
  ];
  const space = spaceOf(side, side, bending, () => {});
  const edges = [0, 1].map(() => ({ order: 2 as const, at: () => 0 }));
  const stableUnder = (share: number) => {
    const ofDeflection: Plate['ofStress'] = [...bending, [share * 4 * PI ** 2, 2, 0]];
    const plate = {
      aspect: 1,
      ofDeflection,
      ofStress: bending,
      auxiliary: bending,
      cubic: 0,
      stretching: 12,
      pressure: () => 0,
      edgesX: edges,
      edgesY: edges,
    };
    return isStable(discretise(plate, space, space), {
      share: 1,
      state: new Float64Array(200),
      control: -1,
      residuals: [],
    });
  };
  expect([0.99, 1.01].map(stableUnder)).toEqual([true, false]);
});

test('a control that diverges is refused with one that works', () => {
  const { message } = run({ control: -1, accelerate: false });
  const control = Number(/converges with (\S+)\./.exec(message)[1]);
  expect(run({ control, accelerate: false }).status).toBe('ok');
});

test('it refuses what it cannot solve, and warns where it is coarse or beyond its theory', () => {
  expect(run({ level: 3, extensionOrder: 5 }).message).toMatch(/Use order 3, or level 4/);
  expect(run({ lengthY: 100 }).message).toMatch(/Study a length of 14.400 m/);
  expect(run({ distribution: '1/x' }).message).toMatch(/no value at x = 0.000 m/);
  expect(run({ level: 3 }).warnings.join()).toMatch(/differ in the deflection .* Use level 4/);
  expect(run({ membrane: false }).warnings.join()).toMatch(/membrane action matters/);
  expect(run({ thickness: 0.2 }).warnings.join()).toMatch(/shear deformation/);
});
