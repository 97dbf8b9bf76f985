/** Newton's method against relaxation, and its rate of convergence. */
import { blocksOf } from '../../../src-shared/results/blocks.ts';
import { RELAXED_ROD } from '../gridshell/models.ts';
import { rodCases } from '../gridshell/rods.ts';
import { loadedDome } from '../gridshell/shells.ts';
import { runAll, within, withinPercent, type ReferenceCase } from '../reference.ts';
import { analysed, starDome } from './models.ts';

const agreement = (byNewton: ReferenceCase, byRelaxation: ReferenceCase): ReferenceCase => ({
  name: `${byNewton.name}, against relaxation`,
  source: 'Dynamic relaxation of the same elements, which has reference cases of its own',
  run() {
    const relaxed = byRelaxation.run();
    return byNewton
      .run()
      .map(({ quantity, computed }, k) => withinPercent(quantity, computed, relaxed[k].computed, 0.1));
  },
});

/** With residuals r₀, r₁, r₂ in a row, the order is log(r₂/r₁) / log(r₁/r₀). */
const quadratic: ReferenceCase = {
  name: 'Convergence on the star dome of pinned bars',
  source: 'The theory of Newton’s method with an exact tangent',
  run() {
    const { blocks } = runAll({
      ...analysed(starDome('square', [0], { kind: 'truss' }), { solver: 'newton', load: 'more' }),
      combinations: [{ id: 'more', factors: { P: 100 } }],
    }).path;
    const residuals =
      blocksOf(blocks, 'curve').find(({ title }) => title === 'Convergence')?.series[0].y ?? [];
    const [r0, r1, r2] = residuals.filter((residual) => residual > 1e-9).slice(-3);
    return [within('order', Math.log(r2 / r1) / Math.log(r1 / r0), 2, 0.2)];
  },
};

const relaxedRods = rodCases(RELAXED_ROD);

export const SOLVER_CASES = [
  ...rodCases({ solver: 'newton', element: 'rod' })
    .map((byNewton, k) => agreement(byNewton, relaxedRods[k]))
    .filter(({ name }) => !/ (40|120)°/.test(name)),
  agreement(loadedDome('newton'), loadedDome('relaxation')),
  ...rodCases({ solver: 'newton' }),
  quadratic,
];
