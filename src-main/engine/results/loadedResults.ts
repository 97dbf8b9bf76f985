/** The results of an assembly under load, and the path that led there. */
import { length } from '../../../src-shared/geometry/vector.ts';
import type { Block, CurveBlock, Figure } from '../../../src-shared/results/blocks.ts';
import type { CaseResult } from '../../../src-shared/results/results.ts';
import { convergenceFigures } from '../solvers/monitor.ts';
import type { Assembly } from '../structure/assembly.ts';
import { lumpedLoads, translationOf, type Loading } from '../structure/loading.ts';
import { assemblyResults, displacementOf } from './assemblyResults.ts';
import { governingFigure, nodeField } from './shape.ts';
import { displacementColumns, forceArrows, nodeTable, positionColumns } from './tables.ts';

export class PathRecorder {
  readonly path: NonNullable<CaseResult['path']> = [];
  private readonly curve: CurveBlock;
  private readonly assembly: Assembly;
  private readonly watched: readonly number[];

  /** The curve starts from the assembly's present state. */
  constructor(assembly: Assembly, watched: readonly number[]) {
    this.assembly = assembly;
    this.watched = watched;
    const labels = ['Greatest', ...watched.map((node) => assembly.nodeIds[node])];
    this.curve = {
      kind: 'curve',
      title: 'Load against displacement',
      x: { label: 'Displacement', quantity: 'displacement' },
      y: { label: 'Load factor', quantity: 'number' },
      series: labels.map((label) => ({ label, x: [], y: [] })),
    };
    this.plot(0);
  }

  record(factor: number): void {
    const { assembly } = this;
    const displacements = Object.fromEntries(
      this.watched.map((node) => [assembly.nodeIds[node], displacementOf(assembly, node)]),
    );
    this.path.push({ factor, displacements });
    this.plot(factor);
  }

  block(): CurveBlock {
    return this.curve;
  }

  private plot(factor: number): void {
    const moved = (node: number): number => length(translationOf(this.assembly, node));
    const greatest = this.assembly.structure.fixed.reduce((most, _, node) => Math.max(most, moved(node)), 0);
    [greatest, ...this.watched.map(moved)].forEach((displacement, k) => {
      this.curve.series[k].x.push(displacement);
      this.curve.series[k].y.push(factor);
    });
  }
}

export function loadedResults(
  assembly: Assembly,
  loading: Loading,
  recorder: PathRecorder,
  convergence: NonNullable<CaseResult['convergence']>,
): { values: CaseResult; blocks: Block[] } {
  const { values, nodes, shape, displacements, fields, figures, details } = assemblyResults(
    'Loaded shape',
    assembly,
    loading,
    convergence.tolerance,
  );
  const moved = nodeField(
    { title: 'Displacement', quantity: 'displacement' },
    nodes.ids.map((_, node) => length(translationOf(assembly, node))),
  );
  const sag = nodeField(
    { title: 'Displacement uz', quantity: 'displacement', signed: true },
    nodes.ids.map((_, node) => displacements[6 * node + 2]),
  );
  const loads = lumpedLoads(assembly, loading);
  const summary: Figure[] = [
    { label: 'Total vertical load', value: values.equilibrium?.loads[2] ?? 0, quantity: 'force' },
    ...governingFigure('Greatest displacement of a node', shape, moved),
    ...figures,
    ...convergenceFigures(convergence),
  ];
  return {
    values: { ...values, path: recorder.path, convergence },
    blocks: [
      { kind: 'figures', title: 'Under load', figures: summary },
      shape,
      moved,
      sag,
      ...fields,
      forceArrows('Loads', loads.subarray(0, 6 * nodes.ids.length)),
      recorder.block(),
      nodeTable('Displacements', nodes, [
        ...displacementColumns(nodes, displacements),
        ...positionColumns(nodes),
      ]),
      ...details,
    ],
  };
}
