/** A model's panels and solids as plain data, with their nodes numbered and their properties checked. */
import type { Panel } from '../../../../src-shared/model/continuum.ts';
import type { Material } from '../../../../src-shared/model/frame.ts';
import { byId, type Model } from '../../../../src-shared/model/model.ts';
import { AnalysisFailure } from '../../analyses/context.ts';
import { HISTORY } from '../../materials/planeLaw.ts';
import { hardeningOf, type Hardening } from '../../materials/plasticity.ts';

export type Elasticity = { E: number; poisson: number } | { C1: number; C2: number; bulkModulus?: number };

export interface Mesh {
  id: string;
  kind: 'membrane' | 'shell' | 'solid' | 'plane' | 'fluid';
  material: string;
  elasticity: Elasticity;
  density?: number;
  /** The material's own shear modulus, which an isotropic law has no room for. */
  G?: number;
  /** 1 in a solid, whose points stand for volumes already. */
  thickness: number;
  /** A force per length. */
  prestress: number;
  strain: 'biot' | 'green';
  elements: number[][];
  /** Of plane and fluid triangles. `history` and the plastic `work` are those of the last state that was kept. */
  plane?: { planeStrain: boolean; bulk?: number; hardening?: Hardening; history: Float64Array; work: number };
}

export const describeMesh = ({ kind, id }: Pick<Mesh, 'kind' | 'id'>): string =>
  `${kind === 'plane' ? 'plane solid' : kind} "${id}"`;

/** @throws AnalysisFailure */
function materialOf(model: Model, mesh: Pick<Mesh, 'kind' | 'id'>): Material {
  const { material } = byId<{ id: string; material?: string }>([...model.panels, ...model.solids], mesh.id);
  if (material !== undefined) return byId(model.materials, material);
  throw new AnalysisFailure(`The ${describeMesh(mesh)} has no material. Give it one to analyse the model.`);
}

/** @throws AnalysisFailure where the value is missing. */
function needed(
  value: number | undefined,
  material: string,
  key: string,
  mesh: Pick<Mesh, 'kind' | 'id'>,
): number {
  if (value !== undefined) return value;
  throw new AnalysisFailure(
    `Material "${material}" lacks "${key}", which the ${describeMesh(mesh)} needs here.`,
  );
}

export const densityOf = (mesh: Mesh): number => needed(mesh.density, mesh.material, 'density', mesh);

function elasticityOf(material: Material, mesh: Pick<Mesh, 'kind' | 'id'>): Elasticity {
  const { mooneyRivlin } = material;
  if (mesh.kind === 'fluid') return { E: 0, poisson: 0.5 };
  if (mooneyRivlin && mesh.kind === 'plane')
    throw new AnalysisFailure(`The ${describeMesh(mesh)} cannot be of rubber. Make it a membrane.`);
  if (mooneyRivlin) {
    if (mesh.kind === 'solid')
      needed(mooneyRivlin.bulkModulus, material.id, 'mooneyRivlin.bulkModulus', mesh);
    return mooneyRivlin;
  }
  const poisson = needed(material.poisson, material.id, 'poisson', mesh);
  if ((mesh.kind === 'solid' || mesh.kind === 'plane') && poisson === 0.5)
    throw new AnalysisFailure(`The ${describeMesh(mesh)} needs a Poisson’s ratio below 0.5. Use 0.499.`);
  return { E: needed(material.E, material.id, 'E', mesh), poisson };
}

/** The constants at small strain. */
export const initialModuli = (elasticity: Elasticity): { E: number; poisson: number } =>
  'E' in elasticity ? elasticity : { E: 6 * (elasticity.C1 + elasticity.C2), poisson: 0.5 };

/** @throws AnalysisFailure */
function planeOf(
  model: Model,
  panel: Extract<Panel, { kind: 'plane' | 'fluid' }>,
  material: Material,
): Mesh['plane'] {
  const used = new Set(panel.elements.flat());
  const ys = model.nodes.flatMap(({ id, at }) => (used.has(id) ? at[1] : []));
  if (!model.plane || ys.some((y) => Math.abs(y - ys[0]) > 1e-9))
    throw new AnalysisFailure(
      `The ${describeMesh(panel)} must lie in the XZ plane of a plane frame. Give the model "plane": "xz".`,
    );
  const { id, E = 0, bulkModulus, plasticity } = material;
  const common = { history: new Float64Array(HISTORY * panel.elements.length), work: 0 };
  return panel.kind === 'fluid'
    ? { ...common, planeStrain: true, bulk: needed(bulkModulus, id, 'bulkModulus', panel) }
    : { ...common, planeStrain: panel.planeStrain, hardening: plasticity && hardeningOf(E, plasticity) };
}

/** Panels, then solids. `find` numbers a node, and names `user` if it cannot. @throws AnalysisFailure */
export function meshesOf(model: Model, find: (id: string, user: string) => number): Mesh[] {
  const solids = model.solids.map((solid) => ({ ...solid, kind: 'solid' as const, thickness: 1 }));
  return [...model.panels, ...solids].map((item) => {
    const material = materialOf(model, item);
    return {
      id: item.id,
      kind: item.kind,
      material: material.id,
      elasticity: elasticityOf(material, item),
      density: material.density,
      G: material.G,
      thickness: item.thickness,
      prestress: (item.kind === 'membrane' && item.prestress) || 0,
      strain: 'strain' in item ? item.strain : 'biot',
      plane: item.kind === 'plane' || item.kind === 'fluid' ? planeOf(model, item, material) : undefined,
      elements: item.elements.map((ids) => ids.map((id) => find(id, `The ${describeMesh(item)}`))),
    };
  });
}

/** The mean at each node over the elements of one mesh that meet there. */
export function nodalMeans({ elements }: Mesh, values: readonly number[]): (node: number) => number {
  const [sums, counts]: number[][] = [[], []];
  elements.forEach((nodes, element) => {
    for (const node of nodes) {
      sums[node] = (sums[node] ?? 0) + values[element];
      counts[node] = (counts[node] ?? 0) + 1;
    }
  });
  return (node) => sums[node] / counts[node];
}
