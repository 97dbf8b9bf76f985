/** The workshop's lists for a shell, with all that the stages before have added to it. */
import type { AnalysisOf } from '../../../src-shared/model/analyses.ts';
import { byId, GRAVITY, type Model } from '../../../src-shared/model/model.ts';
import type { Column, Figure, MatBlock, TableBlock } from '../../../src-shared/results/blocks.ts';
import type { Fabrication, MadeBrace, MadeLath } from '../../../src-shared/results/building.ts';
import { lathList } from '../gridshell/lathList.ts';
import { widthOf } from '../gridshell/layers.ts';
import { anchorList, blockList, BRACE_NAMES, braceList, quantitiesOf } from '../gridshell/partLists.ts';
import { shapeOf } from '../results/assemblyResults.ts';
import { geometryOf } from '../results/readings.ts';
import { column } from '../results/tables.ts';
import { noLoading } from '../structure/loading.ts';
import { Stage } from '../structure/stage.ts';
import { shellBefore } from './building.ts';
import type { AnalysisContext, Solution } from './context.ts';

const words = <Row>(label: string, rows: readonly Row[], of: (row: Row) => string): Column => ({
  label,
  values: rows.map(of),
});

const tableOf = (title: string, columns: Column[], more: Partial<TableBlock> = {}): TableBlock[] =>
  columns[0].values.length > 0 ? [{ kind: 'table', title, columns, ...more }] : [];

const travelOf = ({ slots = [] }: MadeLath): number => Math.max(0, ...slots.map(([from, to]) => to - from));

function lathTables({ laths: byLine, bracing }: Fabrication): TableBlock[] {
  const laths = byLine.toSorted((a, b) => a.layer - b.layer);
  const slotted = laths.some(({ slots }) => slots);
  const holes = [
    ...laths,
    ...bracing.map((one) => ({ ...one, joints: one.nodes, slots: undefined })),
  ].flatMap(({ id, holes: places = [], joints, slots }) =>
    places.map((at, k) => ({ id, at, joint: joints[k], slot: slots?.[k] ?? [at, at] })),
  );
  const pieces = laths.flatMap(({ id, pieces: lengths, splices }) =>
    lengths.map((length, k) => ({ id, number: k + 1, length, splice: splices[k] ?? NaN })),
  );
  return [
    ...tableOf('Laths by layer', [
      words('Lath', laths, ({ id }) => id),
      column('Layer', 'count', laths, ({ layer }) => layer),
      column('Length', 'length', laths, ({ length }) => length),
      column('Holes', 'count', laths, ({ holes: own }) => own.length),
      column('First hole', 'length', laths, ({ holes: own }) => own[0]),
      column('Last hole', 'length', laths, ({ holes: own }) => own[own.length - 1]),
      ...(slotted ? [column('Longest slot', 'sectionLength', laths, travelOf)] : []),
      column('Pieces', 'count', laths, ({ pieces: own }) => own.length),
    ]),
    ...tableOf('Holes', [
      words('Lath', holes, ({ id }) => id),
      words('Joint', holes, ({ joint }) => joint),
      column('Bolt at', 'length', holes, ({ at }) => at),
      ...(slotted ? ['Slot from', 'Slot to'] : []).map((label, k) =>
        column(label, 'length', holes, ({ slot }) => slot[k]),
      ),
    ]),
    ...(pieces.length > laths.length
      ? tableOf('Pieces and splices', [
          words('Lath', pieces, ({ id }) => id),
          column('Piece', 'count', pieces, ({ number }) => number),
          column('Length', 'length', pieces, ({ length }) => length),
          column('Splice at', 'length', pieces, ({ splice }) => splice),
        ])
      : []),
  ];
}

/** Pieces that are alike to the millimetre share a row. Their ids go without the name of the shell. */
function bracingByLength(bracing: MadeBrace[]): TableBlock[] {
  const sorted = bracing.toSorted((a, b) => a.kind.localeCompare(b.kind) || b.length - a.length);
  const rows = [
    ...Map.groupBy(sorted, ({ kind, material, section, length, pretension }) =>
      JSON.stringify([kind, material, section, Math.round(1000 * length), pretension]),
    ).values(),
  ];
  const columns = [
    words('Kind', rows, ([{ kind }]) => BRACE_NAMES[kind]),
    words('Section', rows, ([{ section }]) => section),
    column('Unstressed length', 'length', rows, ([{ length }]) => length),
    ...(bracing.some(({ pretension }) => pretension)
      ? [column('Pretension', 'force', rows, ([{ pretension = 0 }]) => pretension)]
      : []),
    column('Number', 'count', rows, (alike) => alike.length),
    words('Pieces', rows, (alike) => alike.map(({ id }) => id.slice(id.lastIndexOf('/') + 1)).join(';  ')),
  ];
  return tableOf('Bracing by length', columns, { essential: true, workshop: true });
}

function partTables({ blocks, bracing, anchors, quantities }: Fabrication): TableBlock[] {
  const angles = (name: string, key: 'direction' | 'normal'): Column[] => [
    column(`${name} in plan, from X`, 'angle', anchors, ({ [key]: [x, y] }) => Math.atan2(y, x)),
    column(`${name} above level`, 'angle', anchors, ({ [key]: [x, y, z] }) =>
      Math.atan2(z, Math.hypot(x, y)),
    ),
  ];
  const sizes = [...Map.groupBy(blocks, ({ length }) => Math.round(1000 * length)).values()].sort(
    (a, b) => b[0].length - a[0].length,
  );
  return [
    ...tableOf(
      'Quantities',
      [
        words('Part', quantities, ({ part }) => part),
        words('Material', quantities, ({ material }) => material),
        column('Pieces', 'count', quantities, ({ count }) => count),
        column('Length', 'length', quantities, ({ length }) => length),
        column('Volume', 'volume', quantities, ({ volume }) => volume),
        column('Mass', 'mass', quantities, ({ mass }) => mass ?? NaN),
      ],
      { essential: true, workshop: true },
    ),
    ...tableOf(
      'Anchors',
      [
        words('Node', anchors, ({ node }) => node),
        words('Line', anchors, ({ line }) => line),
        ...['X', 'Y', 'Z'].map((axis, k) => column(axis, 'length', anchors, ({ at }) => at[k])),
        ...angles('Lath', 'direction'),
        ...angles('Normal', 'normal'),
      ],
      { picks: 'node', essential: true, workshop: true },
    ),
    ...tableOf(
      'Blocks by size',
      [
        column('Blocks', 'count', sizes, (alike) => alike.reduce((sum, { count }) => sum + count, 0)),
        ...(['Length', 'Width', 'Depth'] as const).map((label, k) =>
          column(label, 'sectionLength', sizes, ([{ length, width, depth }]) => [length, width, depth][k]),
        ),
      ],
      { essential: true, workshop: true },
    ),
    ...tableOf(
      'Shear blocks',
      [
        words('Bar', blocks, ({ bar }) => bar),
        words('Line', blocks, ({ line }) => line),
        column('Blocks', 'count', blocks, ({ count }) => count),
        column('Length', 'sectionLength', blocks, ({ length }) => length),
        column('Width', 'sectionLength', blocks, ({ width }) => width),
        column('Depth', 'sectionLength', blocks, ({ depth }) => depth),
      ],
      { picks: 'bar' },
    ),
    ...bracingByLength(bracing),
    ...tableOf('Bracing and edge beams', [
      words('Piece', bracing, ({ id }) => id),
      words('Kind', bracing, ({ kind }) => BRACE_NAMES[kind]),
      words('Section', bracing, ({ section }) => section),
      words('From', bracing, ({ nodes }) => nodes[0]),
      words('To', bracing, ({ nodes }) => nodes[nodes.length - 1]),
      column('Unstressed length', 'length', bracing, ({ length }) => length),
      column('Pretension', 'force', bracing, ({ pretension }) => pretension ?? 0),
    ]),
  ];
}

function figuresOf(
  { laths, blocks, anchors, timberVolume, timberMass }: Fabrication,
  bolts: number,
): Figure[] {
  const total = (values: number[]): number => values.reduce((sum, value) => sum + value, 0);
  const counts = {
    Laths: laths.length,
    Splices: total(laths.map(({ splices }) => splices.length)),
    Bolts: bolts,
    'Shear blocks': total(blocks.map(({ count }) => count)),
    Anchors: new Set(anchors.map(({ node }) => node)).size,
  };
  const figures: (Figure | false)[] = [
    { label: 'Timber volume', value: timberVolume, quantity: 'volume' },
    timberMass !== undefined && { label: 'Timber mass', value: timberMass, quantity: 'mass' },
    timberMass !== undefined && { label: 'Timber weight', value: GRAVITY * timberMass, quantity: 'force' },
    ...Object.entries(counts).map(
      ([label, value]): Figure | false => value > 0 && { label, value, quantity: 'count' },
    ),
    { label: 'Longest lath', value: Math.max(...laths.map(({ length }) => length)), quantity: 'length' },
    laths.some(({ slots }) => slots) && {
      label: 'Longest slot',
      value: Math.max(...laths.map(travelOf)),
      quantity: 'sectionLength',
    },
  ];
  return figures.filter((figure) => figure !== false);
}

export function fabrication(
  model: Model,
  analysis: AnalysisOf<'fabrication'>,
  context: AnalysisContext,
): Solution {
  const { formed, now } = shellBefore(context);
  const design = byId(model.gridShells, formed.shell.id);
  const made = lathList(formed, design, analysis);
  const parts = { laths: made.map(([lath]) => lath), blocks: blockList(now), bracing: braceList(now) };
  const lists = { ...parts, anchors: anchorList(formed), ...quantitiesOf(model, design, parts) };
  const margin = formed.shell.hole / 2;
  const open = parts.laths.filter(({ holes, slots, length }) =>
    (slots?.flat() ?? holes).some((at) => at <= margin || at >= length - margin),
  );
  if (open.length > 0)
    context.warn(
      `In ${open.length} laths, such as ${open[0].id}, a hole or slot runs out of the end. Give the laths more overhang.`,
    );
  const mats =
    formed.shell.layers === 1 ? ['Flat mat'] : ['Flat mat, layers 1 and 2', 'Flat mat, layers 3 and 4'];
  const [quantities, ...others] = partTables(lists);
  return {
    values: { fabrication: lists },
    blocks: [
      { kind: 'figures', title: 'Fabrication', figures: figuresOf(lists, formed.shell.joints) },
      shapeOf('Built shell', now, geometryOf(new Stage(now, noLoading(now)))),
      ...mats.map((title, level): MatBlock => ({
        kind: 'mat',
        title,
        spacing: design.spacing,
        lathWidth: widthOf(formed.parts[0].section),
        laths: made.filter(([{ layer }]) => Math.ceil(layer / 2) === level + 1).map(([, flat]) => flat),
      })),
      quantities,
      ...lathTables(lists),
      ...others,
    ],
  };
}
