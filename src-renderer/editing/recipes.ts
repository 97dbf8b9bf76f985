/** Changes that add whole items, ready to use. */
import { LATH, OAK } from '../../src-shared/library/laths.ts';
import { emptyDocument, type ListName, type ModelDocument } from '../../src-shared/model/model.ts';
import { lastStageAfter } from '../../src-shared/model/shellStages.ts';
import { itemsOf, withItem } from './documents.ts';
import { freeId } from './references.ts';
import { itemLabel, itemSchema, variantsOf } from './schemas.ts';
import { starter } from './starters.ts';

const FIRST_IDS: Record<string, string> = {
  formFinding: 'Form',
  erection: 'Erect',
  edgeBeam: 'Edge beam',
  anchoring: 'Anchor',
  blocking: 'Block',
  bracing: 'Brace',
  drying: 'Dry',
  fabrication: 'Workshop',
  linear: 'Linear',
  nonlinear: 'Nonlinear',
  buckling: 'Buckling',
  modal: 'Modes',
  transferMatrix: 'Check',
  timberCheck: 'Timber',
  curvature: 'Curvature',
  gridSearch: 'Improve',
  pinnedBeam: 'Pinned beam',
  dampedCantilever: 'Cantilever',
  clampedBeam: 'Clamped beam',
  spunDisc: 'Disc',
  lattice: 'Lattice',
  panelDeflection: 'Panel',
  guidedWaves: 'Waves',
  trussWaves: 'Waves',
};

function nextId(document: ModelDocument, list: ListName, tag: string | undefined): string {
  const numbered = list === 'nodes' || list === 'members';
  const last = itemsOf(document, list).at(-1)?.id as string | undefined;
  const wanted = numbered ? (last ?? (list === 'nodes' ? '1' : 'm1')) : `${itemLabel(list)} 1`;
  return freeId(document, list, FIRST_IDS[tag ?? ''] ?? wanted);
}

/** Appends an item, of the alternative `tag` if its list has several. A grid shell brings what it is made of. */
export function withNewItem(given: ModelDocument, list: ListName, tag?: string): ModelDocument {
  const needs: ListName[] = list === 'gridShells' ? ['materials', 'sections'] : [];
  const document = needs.reduce(
    (so, need) => (itemsOf(so, need).length > 0 ? so : withNewItem(so, need)),
    given,
  );
  const schema =
    variantsOf(itemSchema(list)).find((variant) => variant.tag === tag)?.schema ?? itemSchema(list);
  const path = [list, itemsOf(document, list).length];
  const item = starter(schema, { document, path, previous: { id: nextId(document, list, tag) } });
  return withItem(document, list, item);
}

/** Appends an item under its id, or under the next free one. */
export function withCopyOf(
  document: ModelDocument,
  list: ListName,
  item: Record<string, unknown>,
): ModelDocument {
  return withItem(document, list, {
    ...item,
    ...(typeof item.id === 'string' && { id: freeId(document, list, item.id) }),
  });
}

export const formFindingOf = (
  { analyses }: Pick<ModelDocument, 'analyses'>,
  shell: string,
): string | undefined =>
  analyses?.find((item) => item.type === 'formFinding' && item.gridShell === shell)?.id;

export const withFormFinding = (document: ModelDocument, gridShell: string): ModelDocument =>
  formFindingOf(document, gridShell) === undefined
    ? withCopyOf(document, 'analyses', { id: FIRST_IDS.formFinding, type: 'formFinding', gridShell })
    : document;

export interface ShellLoad {
  name: string;
  selfWeight: boolean;
  /** Downwards, on each unsupported joint. */
  jointLoad: number;
}

/** Adds a load case, and last of all a nonlinear analysis of it that starts from the finished shell. */
export function withShellLoad(given: ModelDocument, gridShell: string, load: ShellLoad): ModelDocument {
  const formed = withFormFinding(given, gridShell);
  const id = freeId(formed, 'loadCases', load.name);
  const loads = [
    ...(load.selfWeight ? [{ type: 'selfWeight' }] : []),
    ...(load.jointLoad === 0 ? [] : [{ type: 'nodal', gridShell, force: [0, 0, -load.jointLoad] }]),
  ];
  const after = lastStageAfter(formed.analyses ?? [], formFindingOf(formed, gridShell) as string);
  const analysis = { id, type: 'nonlinear', load: id, after, steps: 4 };
  return withCopyOf(withItem(formed, 'loadCases', { id, loads }), 'analyses', analysis);
}

/** A project whose surface is a formula to be typed over. */
export const ownSurface = (): ModelDocument => ({
  ...emptyDocument(),
  title: 'My grid shell',
  parameters: { rise: 2, width: 14, length: 18 },
  materials: [{ id: 'oak', ...OAK }],
  sections: [{ id: 'lath', shape: 'rectangle', ...LATH, h: 0.025 }],
  gridShells: [
    {
      id: 'shell',
      material: 'oak',
      section: 'lath',
      surface: { type: 'height', z: 'rise * (1 - (2*x/width)^2 - (2*y/length)^2)' },
      region: [{ point: [0, 0, 0], normal: [0, 0, 1] }],
      spacing: 1,
      originAt: 'cell',
    },
  ],
  analyses: [{ id: FIRST_IDS.formFinding, type: 'formFinding', gridShell: 'shell' }],
});
