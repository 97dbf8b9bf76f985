import { FIXED, type LoadInput, type MemberInput } from '../../../src-main/verification/frames/models.ts';
import type { ModelDocument } from '../../../src-shared/model/model.ts';

/** A steel frame of nx × ny columns at 6 m, fixed at the ground, under its weight, a load on every beam and wind. */
export function buildingFrame(nx: number, ny: number, storeys: number): ModelDocument {
  const nodes: NonNullable<ModelDocument['nodes']> = [];
  const members: MemberInput[] = [];
  const loads: LoadInput[] = [{ type: 'selfWeight' }];
  const join = (from: string, to: string, section: string) => {
    const id = `m${members.length}`;
    members.push({ id, nodes: [from, to], material: 'steel', section });
    if (section === 'beam') loads.push({ type: 'distributed', member: id, start: [0, 0, -10e3] });
  };
  for (let k = 0; k <= storeys; k++) {
    for (let j = 0; j < ny; j++) {
      for (let i = 0; i < nx; i++) {
        const id = `${i},${j},${k}`;
        nodes.push({ id, at: [6 * i, 6 * j, 3.5 * k] });
        if (k === 0) continue;
        join(`${i},${j},${k - 1}`, id, 'column');
        if (i > 0) join(`${i - 1},${j},${k}`, id, 'beam');
        if (j > 0) join(`${i},${j - 1},${k}`, id, 'beam');
        if (i === 0) loads.push({ type: 'nodal', node: id, force: [15e3, 2e3, 0] });
      }
    }
  }
  return {
    format: 'withy',
    version: 1,
    materials: [{ id: 'steel', E: 210e9, G: 81e9, density: 7850 }],
    sections: [
      { id: 'column', shape: 'I', h: 0.3, b: 0.3, tw: 0.011, tf: 0.019, r: 0.027 },
      { id: 'beam', shape: 'I', h: 0.4, b: 0.18, tw: 0.0086, tf: 0.0135, r: 0.021 },
    ],
    nodes,
    members,
    supports: nodes.slice(0, nx * ny).map(({ id }) => ({ node: id, fixed: FIXED })),
    loadCases: [{ id: 'G', loads }],
    analyses: [{ id: 'static', type: 'linear', load: 'G' }],
  };
}
