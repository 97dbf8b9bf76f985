/** Brings a model's panels and solids into an assembly. They are unstrained where their nodes are when it is built. */
import type { Assembly } from '../../structure/assembly.ts';
import type { ElementKind } from '../elementKind.ts';
import { modeWarnings } from './coarseness.ts';
import { elementsOf, type Element } from './element.ts';
import { fluidGauges } from './fluid.ts';
import { MeshGroup, pressureGroup, weightGroup } from './groups.ts';
import { meshesOf, type Mesh } from './mesh.ts';
import { PlaneGroup, planeYieldGroups } from './planeGroup.ts';
import { pressedFaces } from './pressure.ts';
import { meshResults } from './results.ts';

const built = new WeakMap<Mesh, Element[]>();

function elementsIn(meshes: readonly Mesh[], { structure, reference }: Assembly): Element[][] {
  return meshes.map((mesh) => {
    const elements = built.get(mesh) ?? elementsOf(mesh, { ...structure, ...reference });
    built.set(mesh, elements);
    return elements;
  });
}

export const continuumKind: ElementKind<Mesh[]> = {
  name: 'continuum',
  build({ model, find }) {
    const meshes = meshesOf(model, find).filter(({ elements }) => elements.length > 0);
    return meshes.length > 0 ? meshes : undefined;
  },
  elements(meshes, assembly) {
    const all = elementsIn(meshes, assembly);
    const planes = meshes.flatMap((mesh, k) =>
      mesh.plane
        ? [
            new PlaneGroup(all[k], assembly.reference.positions),
            ...planeYieldGroups(mesh, all[k]),
            ...fluidGauges(mesh, assembly),
          ]
        : [],
    );
    return [new MeshGroup(all.filter((_, k) => !meshes[k].plane).flat()), ...planes];
  },
  loads(meshes, assembly, { loads, imposed }) {
    const weight = loads.reduce(
      (sum, { load, factor }) => sum + (load.type === 'selfWeight' ? factor : 0),
      0,
    );
    const faces = loads.flatMap(({ load, factor }) =>
      load.type === 'pressure'
        ? meshes
            .flatMap((mesh) => (mesh.id === load.on ? pressedFaces(mesh, load.side) : []))
            .map((nodes) => ({ nodes, pressure: factor * load.pressure }))
        : [],
    );
    return [
      ...(weight === 0 ? [] : [weightGroup(elementsIn(meshes, assembly).flat(), weight)]),
      ...(faces.length === 0
        ? []
        : [pressureGroup(faces, { ...assembly.structure, ...assembly.reference }, imposed)]),
    ];
  },
  results: (meshes, assembly) => meshResults(meshes, elementsIn(meshes, assembly), assembly.structure),
  modeWarnings: (meshes, assembly, modes, type) =>
    elementsIn(meshes, assembly).flatMap((elements, k) =>
      modeWarnings(meshes[k], elements, assembly.structure, modes, type),
    ),
};
