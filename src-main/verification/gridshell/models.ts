/** The models of D'Amico, Kermani and Zhang (2014), §5. Their y-up rods are kept in their own axes. */
import type { Dof } from '../../../src-shared/model/fields.ts';
import type { ModelDocument } from '../../../src-shared/model/model.ts';

export type ItemOf<List extends keyof ModelDocument> =
  NonNullable<ModelDocument[List]> extends (infer Item)[] ? Item : never;
export type LoadInput = NonNullable<ItemOf<'loadCases'>['loads']>[number];

/** A solver, and the element that it works on. Left out, that is the default. */
export interface Way {
  solver: 'relaxation' | 'newton';
  element?: 'rod';
}

export const RELAXED_ROD: Way = { solver: 'relaxation', element: 'rod' };

export const nameOf = ({ solver, element }: Way): string =>
  `${element ?? 'beam-column'} by ${solver === 'newton' ? 'Newton' : solver}`;

export const ALL: Dof[] = ['ux', 'uy', 'uz', 'rx', 'ry', 'rz'];

/** EA = 1e8 N, EIy = 1e5 N·m² and GJ = 5e4 N·m², with EIz as given. */
export function paperRod(EIz: number = 1e5): ModelDocument {
  return {
    format: 'withy',
    version: 1,
    materials: [{ id: 'timber', E: 1e10, G: 1e9, density: 0 }],
    sections: [{ id: 'rod', shape: 'general', A: 0.01, Iy: 1e-5, Iz: EIz / 1e10, J: 5e-5 }],
  };
}

/** A straight rod along X with nodes "0" to `elements`, and members "1" to `elements`. Its z axis is along Y. */
export function straightRod(length: number, elements: number, EIz?: number, element?: 'rod'): ModelDocument {
  return {
    ...paperRod(EIz),
    nodes: Array.from({ length: elements + 1 }, (_, k) => ({
      id: String(k),
      at: [(length * k) / elements, 0, 0],
    })),
    members: Array.from({ length: elements }, (_, k) => ({
      id: String(k + 1),
      nodes: [String(k), String(k + 1)],
      material: 'timber',
      section: 'rod',
      up: [0, 1, 0],
      divisions: 1,
      element,
    })),
  };
}

/** Each list of loads as a load case and a nonlinear analysis of the same id, each after the one before. */
export function inStages(
  stages: Record<string, LoadInput[]>,
  solver: 'relaxation' | 'newton' = 'relaxation',
): Pick<ModelDocument, 'loadCases' | 'analyses'> {
  const ids = Object.keys(stages);
  return {
    loadCases: ids.map((id) => ({ id, loads: stages[id] })),
    analyses: ids.map((id, k) => ({
      id,
      type: 'nonlinear',
      solver,
      load: id,
      after: ids[k - 1],
    })),
  };
}

/** §5.4: a cap of 20 m span, with a cell at its crown. */
export function dome(changes: Partial<ItemOf<'gridShells'>> = {}): ModelDocument {
  return {
    ...paperRod(),
    gridShells: [
      {
        id: 'dome',
        material: 'timber',
        section: 'rod',
        surface: { type: 'sphere', radius: 11 },
        region: [{ point: [0, 0, 4.582], normal: [0, 0, 1] }],
        spacing: 1,
        originAt: 'cell',
        ...changes,
      },
    ],
    analyses: [{ id: 'form', type: 'formFinding', gridShell: 'dome' }],
  };
}

/** §5.5 and Eq. A.2, with two 50 × 35 mm laths of green oak, on a mat of 17 × 39 cells. */
export function vault(): ModelDocument {
  const E = 8.46e9;
  const G = 0.69e9;
  return {
    format: 'withy',
    version: 1,
    materials: [{ id: 'oak', E, G }],
    sections: [{ id: 'laths', shape: 'general', A: 2.961e7 / E, Iy: 3023 / E, Iz: 6169 / E, J: 560 / G }],
    gridShells: [
      {
        id: 'vault',
        material: 'oak',
        section: 'laths',
        surface: { type: 'height', z: '9.55 - cosh(x/2.55) + cosh(x/4.1)*cos(y/3) - x^2/50 - y^2/665' },
        region: [
          { point: [0, 0, 0], normal: [0, 0, 1] },
          { point: [0, -25, 0], normal: [0, 1, 0] },
          { point: [0, 25, 0], normal: [0, -1, 0] },
        ],
        spacing: 1,
        originAt: 'cell',
        angle: Math.PI / 4,
        mat: { width: 17 * Math.SQRT2, length: 39 * Math.SQRT2 },
      },
    ],
    analyses: [{ id: 'form', type: 'formFinding', gridShell: 'vault' }],
  };
}
