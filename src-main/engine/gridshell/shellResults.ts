/** The results of form finding: the released shape, its distance from the surface, and the cutting pattern. */
import { closestPoint } from '../../../src-shared/geometry/surface.ts';
import { dot, subtract, vectorAt } from '../../../src-shared/geometry/vector.ts';
import type {
  Block,
  Column,
  FieldBlock,
  Figure,
  ShapeBlock,
  TableBlock,
} from '../../../src-shared/results/blocks.ts';
import type { CaseResult } from '../../../src-shared/results/results.ts';
import { assemblyResults } from '../results/assemblyResults.ts';
import { governingFigure, governingPerBar, nodeField } from '../results/shape.ts';
import { column, nodeTable, positionColumns, valuesById } from '../results/tables.ts';
import type { Assembly, ShellAssembly } from '../structure/assembly.ts';
import type { Shell } from '../structure/shell.ts';
import type { Readings } from '../results/readings.ts';
import { widthOf } from './layers.ts';
import type { Formwork } from './net.ts';

function distanceField({ surface }: Formwork, { structure, nodeIds }: Assembly): FieldBlock {
  const distances = nodeIds.map((_, node) => {
    const at = vectorAt(structure.positions, node);
    const foot = closestPoint(surface, at, vectorAt(structure.frames, 3 * structure.firstFrame[node] + 2));
    return foot ? dot(subtract(at, foot.point), foot.normal) : NaN;
  });
  return nodeField({ title: 'Distance from the surface', quantity: 'displacement', signed: true }, distances);
}

function lathTable({ laths }: Shell, shape: ShapeBlock, fields: FieldBlock[]): TableBlock {
  const governing = fields.map((field): Column => {
    const pick = field.leastGoverns ? Math.min : Math.max;
    const ofLath = new Map<string, number>();
    governingPerBar(shape, field).forEach((value, bar) => {
      const lath = shape.barOwners[bar];
      if (Number.isFinite(value)) ofLath.set(lath, pick(value, ofLath.get(lath) ?? value));
    });
    return column(field.title, field.quantity, laths, ({ id }) => ofLath.get(id) ?? NaN);
  });
  const columns = [
    { label: 'Lath', values: laths.map(({ id }) => id) },
    column('Length', 'length', laths, ({ length }) => length),
    column('Holes', 'count', laths, ({ holes }) => holes.length),
    column('Start to first hole', 'length', laths, ({ holes }) => holes[0]),
    column('Last hole to end', 'length', laths, ({ holes, length }) => length - holes[holes.length - 1]),
    ...governing,
  ];
  return { kind: 'table', title: 'Laths', picks: 'owner', essential: true, columns };
}

export function shellResults(
  formwork: Formwork,
  assembly: ShellAssembly,
  readings: Readings,
  tolerance: number,
): { values: CaseResult; blocks: Block[]; figures: Figure[] } {
  const { laths } = assembly.shell;
  const results = assemblyResults('Formed shape', assembly, readings, tolerance);
  const { nodes, shape, stress, radius, scissor, fields } = results;
  const distance = distanceField(formwork, assembly);
  const height = nodeField(
    { title: 'Height', quantity: 'length' },
    nodes.ids.map((_, node) => nodes.positions[3 * node + 2]),
  );
  const crown = nodes.ids.reduce(
    (best, _, node) => (height.values[node] > height.values[best] ? node : best),
    0,
  );
  const figures: Figure[] = [
    { label: 'Joints', value: assembly.shell.joints, quantity: 'count' },
    { label: 'Supports', value: assembly.supports.filter(Boolean).length, quantity: 'count' },
    { label: 'Laths', value: assembly.shell.layers * laths.length, quantity: 'count' },
    {
      label: 'Total length of lath',
      value: assembly.shell.layers * laths.reduce((sum, { length }) => sum + length, 0),
      quantity: 'length',
    },
    {
      label: 'Highest joint',
      value: height.values[crown],
      quantity: 'length',
      at: nodes.ids[crown],
      picks: 'node',
    },
    ...governingFigure('Greatest distance from the surface', shape, distance),
    ...results.figures,
  ];
  const jointColumns = [distance, scissor].flatMap((field) =>
    field ? [column(field.title, field.quantity, nodes.ids, (_, node) => field.values[node])] : [],
  );
  return {
    values: {
      ...results.values,
      surfaceDistances: valuesById(nodes.ids, distance.values),
      laths: laths.map(({ id, direction, nodes: ids, length }) => ({ id, direction, nodes: ids, length })),
    },
    figures,
    blocks: [
      shape,
      ...fields.toSpliced(1, 0, distance),
      height,
      {
        kind: 'mat',
        title: 'Flat mat',
        spacing: formwork.shell.spacing,
        lathWidth: widthOf(assembly.parts[0].section),
        laths: laths.map(({ id, direction, start, end, length, holes }) => ({
          id,
          direction,
          start,
          end,
          length,
          holes,
        })),
      },
      lathTable(assembly.shell, shape, stress ? [stress, radius] : [radius]),
      nodeTable('Joints', nodes, [...positionColumns(nodes), ...jointColumns]),
      ...results.details,
    ],
  };
}
