/** Made-up blocks whose geometry is known exactly. */
import { modelShape } from '../../src-shared/drawing/modelShape.ts';
import { resolveModel } from '../../src-shared/model/validate.ts';
import type { FieldBlock, FlatLath, MatBlock } from '../../src-shared/results/blocks.ts';

/** Laths on the lines at odd multiples of half the spacing. `span` gives where the one at an offset lies. */
function mat(spacing: number, reach: number, span: (offset: number) => number[]): MatBlock {
  const lines = Math.ceil(reach / spacing);
  const offsets = Array.from({ length: 2 * lines }, (_, i) => (i - lines + 0.5) * spacing);
  const laths = ([0, 1] as const).flatMap((direction) =>
    offsets
      .filter((offset) => span(offset)[1] > span(offset)[0])
      .map((offset, i): FlatLath => {
        const [from, to] = span(offset);
        const at = (along: number): [number, number] => (direction === 0 ? [along, offset] : [offset, along]);
        const holes = offsets.filter((other) => other >= from && other <= to).map((other) => other - from);
        return {
          id: `${'AB'[direction]}${i + 1}`,
          direction,
          start: at(from),
          end: at(to),
          length: to - from,
          holes,
        };
      }),
  );
  return { kind: 'mat', title: 'Flat mat', spacing, lathWidth: 0.05, laths };
}

export const discMat = (radius: number, spacing: number) =>
  mat(spacing, radius, (offset) => [-1, 1].map((sign) => sign * Math.sqrt(radius ** 2 - offset ** 2)));

/** A rectangle whose length runs midway between the lath directions. */
export function stripMat(length: number, width: number, spacing: number) {
  const [along, across] = [length / Math.SQRT2, width / Math.SQRT2];
  return mat(spacing, length, (offset) => [
    Math.max(-along - offset, offset - across),
    Math.min(along - offset, offset + across),
  ]);
}

export const portalDocument = {
  format: 'withy',
  version: 1,
  title: 'Portal',
  plane: 'xz',
  materials: [{ id: 'steel', E: 210e9, G: 81e9, density: 7850 }],
  sections: [{ id: 'flat', shape: 'rectangle', b: 0.1, h: 0.3 }],
  nodes: [
    { id: 'a', at: [0, 0, 0] },
    { id: 'b', at: [0, 0, 4] },
    { id: 'c', at: [6, 0, 4] },
    { id: 'd', at: [6, 0, 0] },
  ],
  members: [
    { id: 'left', nodes: ['a', 'b'], material: 'steel', section: 'flat' },
    { id: 'beam', nodes: ['b', 'c'], material: 'steel', section: 'flat' },
    { id: 'right', nodes: ['c', 'd'] },
  ],
  supports: [
    { node: 'a', fixed: ['ux', 'uz', 'ry'] },
    { node: 'd', fixed: ['uz'], springs: { ux: 1e6 } },
  ],
  loadCases: [{ id: 'G', loads: [{ type: 'distributed', member: 'beam', start: [0, 0, -2500] }] }],
  analyses: [{ id: 'Static', type: 'linear', load: 'G' }],
};

export const portalShape = (changes = {}) => modelShape(resolveModel({ ...portalDocument, ...changes }));

export const fieldOf = (values: number[], style: Partial<FieldBlock> = {}): FieldBlock => ({
  kind: 'field',
  title: 'Stress',
  quantity: 'stress',
  on: 'stations',
  values: Float64Array.from(values),
  ...style,
});
