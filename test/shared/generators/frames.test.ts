import { expect, test } from 'vitest';
import { z } from 'zod';
import { solveAll } from '../../../src-main/verification/reference.ts';
import { arch, building, continuousBeam, portal, truss } from '../../../src-shared/generators/frames.ts';
import type { Generator } from '../../../src-shared/generators/generator.ts';
import { dome, spaceGrid, vault } from '../../../src-shared/generators/roofs.ts';
import { checkModel } from '../../../src-shared/model/check.ts';
import { unwrap } from '../../../src-shared/model/fields.ts';
import { emptyDocument } from '../../../src-shared/model/model.ts';
import { resolveModel } from '../../../src-shared/model/validate.ts';
import { withLoads } from '../../../src-shared/modelling/assign.ts';
import { furnished, withItems } from '../../../src-shared/modelling/copy.ts';
import { isFlat, withPlane } from '../../../src-shared/modelling/draw.ts';
import type { WrittenLoad } from '../../../src-shared/modelling/part.ts';
import { expectClose } from '../../engine/frame/expect.ts';

function made(generator: Generator, inputs: object) {
  const { document } = withItems(...furnished(emptyDocument(), generator.generate(inputs), {}));
  return withPlane(document, isFlat(document));
}

const solved = (model: ReturnType<typeof made>, loads: WrittenLoad[]) =>
  solveAll(withLoads(model, 'Q', loads)).Linear;

/** Every combination of a generator's choices. */
const variantsOf = ({ inputs }: Generator) =>
  Object.entries(inputs.shape).reduce<object[]>(
    (so, [key, schema]) => {
      const inner = unwrap(schema);
      return inner instanceof z.ZodEnum
        ? so.flatMap((given) => inner.options.map((option) => ({ ...given, [key]: option })))
        : so;
    },
    [{}],
  );

const ALL = [continuousBeam, portal, building, truss, arch, dome, vault, spaceGrid].flatMap((generator) =>
  variantsOf(generator).map((inputs) => [generator.label, inputs, generator] as const),
);

test.each(ALL)('%s %j passes the model check and stands', (_, inputs, generator) => {
  const model = made(generator, inputs);
  expect(checkModel(resolveModel(model))).toEqual([]);
  expect(solved(model, [{ type: 'selfWeight' }]).equilibrium.error).toBeLessThan(1e-8);
});

test.each([2, 3, 7, 8])('every truss of %i panels is statically determinate', (panels) => {
  for (const inputs of variantsOf(truss)) {
    const { nodes, members } = truss.generate({ ...inputs, panels });
    expect(members.length).toBe(2 * nodes.length - 3);
  }
});

test('two equal spans have wL²/8 over the middle support', () => {
  const model = made(continuousBeam, { spans: 2, span: 4 });
  const { memberForces } = solved(
    model,
    model.members.map(({ id }) => ({ type: 'distributed', member: id, start: [0, 0, -1e3] })),
  );
  expectClose(memberForces.m1.end[4], (1e3 * 4 ** 2) / 8);
});

test('a three-hinged arch thrusts with wL²/8f', () => {
  const model = made(arch, { hinges: 'three', span: 20, rise: 4, curve: 'circle' });
  const { reactions } = solved(
    model,
    model.members.map(({ id }) => ({
      type: 'distributed',
      member: id,
      axes: 'projected',
      start: [0, 0, -1e3],
    })),
  );
  expectClose(reactions['1'][0], (1e3 * 20 ** 2) / (8 * 4));
});

test('the diagonals of a Pratt truss pull, and those of a Howe truss push', () => {
  for (const [web, sign] of [
    ['pratt', 1],
    ['howe', -1],
  ] as const) {
    const model = made(truss, { web });
    const { memberForces } = solved(model, [{ type: 'nodal', node: '5', force: [0, 0, -2e3] }]);
    // Each takes half the load, at 45°.
    for (const { id } of model.members.slice(-8))
      expectClose(memberForces[id].start[0], sign * Math.SQRT2 * 1e3);
  }
});

test('a size that would stall the editor is refused', () => {
  expect(() => building.generate({ baysX: 100, baysY: 100, storeys: 100 })).toThrow(
    'more than 100,000 members',
  );
});
