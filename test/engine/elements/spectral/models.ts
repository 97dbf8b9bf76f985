import { runAll } from '../../../../src-main/verification/reference.ts';
import { DOFS } from '../../../../src-shared/model/fields.ts';
import { emptyDocument } from '../../../../src-shared/model/model.ts';

export const [L, E, G, b, h, density, expansion] = [2, 11e9, 0.7e9, 0.06, 0.04, 600, 5e-6];
export const [A, EIy, EIz] = [b * h, (E * b * h ** 3) / 12, (E * h * b ** 3) / 12];

/** A spectral cantilever along X, with the nonlinear analysis "bent". */
export const cantilever = (loads, member = {}, analysis = {}, more = {}) => ({
  ...emptyDocument(),
  materials: [{ id: 'oak', E, G, density, expansion }],
  sections: [{ id: 'lath', shape: 'rectangle', b, h }],
  nodes: [
    { id: 'root', at: [0, 0, 0] },
    { id: 'tip', at: [L, 0, 0] },
  ],
  members: [{ id: 'm', nodes: ['root', 'tip'], material: 'oak', section: 'lath', spectral: {}, ...member }],
  supports: [{ node: 'root', fixed: DOFS }],
  loadCases: [{ id: 'P', loads }],
  analyses: [{ id: 'bent', type: 'nonlinear', load: 'P', solver: 'newton', ...analysis }],
  ...more,
});

export const atTip = (force, moment?) => [{ type: 'nodal', node: 'tip', force, moment }];

export function bent(...setting: Parameters<typeof cantilever>) {
  const { result } = runAll(cantilever(...setting)).bent;
  if (result.status === 'failed') throw new Error(result.message);
  return result;
}
