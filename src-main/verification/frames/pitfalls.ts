/** The faults that frame programs are known for, and two irregular space frames. */
import type { Vector } from '../../../src-shared/geometry/vector.ts';
import { runAll, solveAll, within, type ReferenceCase } from '../reference.ts';
import first from './cases/irregular-1.json' with { type: 'json' };
import second from './cases/irregular-2.json' with { type: 'json' };
import models from './cases/pitfalls.json' with { type: 'json' };
import { A, agree, DENSITY, E, FIXED, force, IY, IZ, L, staticsOf, timberFrame } from './models.ts';

const TIP = (1000 * L ** 3) / (3 * E * IY);

const irregular = [first, second].map(
  ({ model, displacements, reactions, memberForces }, i): ReferenceCase => ({
    name: `Irregular space frame ${i + 1}`,
    source: 'PyNite 3.0.0',
    run: () => {
      const { a } = solveAll(model);
      const both = ({ start, end }: { start: number[]; end: number[] }): number[] => [...start, ...end];
      return [
        agree(
          'displacements [m, rad]',
          Object.keys(displacements).flatMap((id) => a.displacements[id]),
          Object.values(displacements).flat(),
        ),
        agree(
          'reactions [N, N·m]',
          Object.keys(reactions).flatMap((id) => a.reactions[id]),
          Object.values(reactions).flat(),
        ),
        agree(
          'member forces [N, N·m]',
          Object.keys(memberForces).flatMap((id) => both(a.memberForces[id])),
          Object.values(memberForces).flatMap(both),
        ),
      ];
    },
  }),
);

export const PITFALLS: ReferenceCase[] = [
  ...irregular,
  {
    name: 'Truss of beams with all ends hinged',
    source: 'Statics of the joints',
    run: () => {
      const { memberForces } = solveAll(models.allEndsHinged).a;
      return [
        agree('axial forces [N]', [memberForces.m0.end[0], memberForces.m1.end[0]], [500, -500 * Math.SQRT2]),
      ];
    },
  },
  {
    name: 'Cantilever of 300 members',
    source: 'PL³/3EI',
    run: () => {
      const points = Array.from({ length: 301 }, (_, i): Vector => [i / 100, 0, 0]);
      const model = timberFrame(
        points,
        points.slice(1).map((_, i) => [i, i + 1]),
        [{ node: '0', fixed: FIXED }],
      );
      return [
        agree('deflection [m]', staticsOf(model, force(300, [0, 0, -1000])).displacements[300][2], -TIP),
      ];
    },
  },
  {
    name: 'Load on a support',
    source: 'Statics, with a factor of 1.5',
    run: () => {
      const { reactions } = solveAll(models.loadOnSupport).a;
      return [agree('reactions [N]', [reactions[0][2], reactions[2][2]], [1800, 750])];
    },
  },
  {
    name: 'Simple span with a hinge',
    source: 'It has no solution',
    run: () => {
      const { status, message = '' } = runAll(models.mechanism).a.result;
      return [
        within(
          'refused as a mechanism',
          Number(status === 'failed' && /mechanism.*node "1".* uz /.test(message)),
          1,
          0,
        ),
      ];
    },
  },
  {
    name: 'Cantilever drawn as one member',
    source: '1.8751² √(EI/ρAL⁴)/2π, and π²EI/4L²',
    run: () => {
      const { m, b } = solveAll(models.oneMemberModes);
      const frequencies = [IZ, IY].map(
        (I) => (1.8751040687 ** 2 * Math.sqrt((E * I) / (DENSITY * A * L ** 4))) / (2 * Math.PI),
      );
      return [
        agree('frequencies [Hz]', m.frequencies, frequencies, 1e-4),
        agree('buckling factor', b.factors, (Math.PI ** 2 * E * IZ) / (4000 * L * L), 1e-4),
      ];
    },
  },
  {
    name: 'Point load at the very end of a member',
    source: 'PL³/3EI',
    run: () => {
      const { a } = solveAll(models.pointLoadAtEnd);
      return [
        agree('deflection [m]', a.displacements[1][2], -TIP),
        agree('reaction [N]', a.reactions[0][2], 1000),
      ];
    },
  },
  {
    name: 'Release under a load',
    source: 'Propped cantilever: 3wL/8, 5wL/8, wL²/8',
    run: () => {
      const { reactions, memberForces } = solveAll(models.releaseUnderLoad).a;
      return [
        agree('reactions [N]', [reactions[0][2], reactions[1][2]], [1125, 1875]),
        agree('end moments [N·m]', [memberForces.m0.start[4], memberForces.m0.end[4]], [0, 1125]),
      ];
    },
  },
  {
    name: 'Both braces start slack, and one comes back',
    source: 'Statics of the joints',
    run: () => {
      const { memberForces } = solveAll(models.slackBrace).a;
      return [
        agree('brace forces [N]', [memberForces.m3.end[0], memberForces.m4.end[0]], [1000 * Math.SQRT2, 0]),
      ];
    },
  },
  {
    name: 'Reactions of springs',
    source: 'Tip springs of 3EI/L³ take half',
    run: () => [
      agree('reactions [N]', solveAll(models.springReactions).a.reactions[1].slice(0, 3), [0, -500, 500]),
    ],
  },
  {
    name: 'An upright member has its depth along X',
    source: 'PL³/3EI',
    run: () => [
      agree('deflections [m]', solveAll(models.uprightAxes).a.displacements[1].slice(0, 2), [TIP, 4 * TIP]),
    ],
  },
];
