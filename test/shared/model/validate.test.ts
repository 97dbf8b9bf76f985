import { describe, expect, it } from 'vitest';
import { inputsOf } from '../../../src-shared/model/stages.ts';
import { resolveModel } from '../../../src-shared/model/validate.ts';
import { dome } from '../../../src-main/verification/gridshell/models.ts';

const frame = (changes) => ({
  format: 'withy',
  version: 1,
  nodes: [
    { id: 'a', at: [0, 0, 0] },
    { id: 'b', at: [0, 0, 3] },
  ],
  members: [{ id: 'post', nodes: ['a', 'b'] }],
  ...changes,
});

describe('a bad model is refused with the place and the cause', () => {
  it.each([
    ['no model', [1, 2], /not a Withy model/],
    ['a results file', { format: 'withy-results', version: 1 }, /results, not a model/],
    [
      'a newer one, before its unknown keys',
      { format: 'withy', version: 99, future: [] },
      /^version: .*newer Withy[^\n]*$/,
    ],
    [
      'an unknown key',
      frame({ members: [{ id: 'post', nodes: ['a', 'b'], secton: 's' }] }),
      /members\[0\] \("post"\).*"secton".*"section"/,
    ],
    [
      'an unknown kind',
      frame({ sections: [{ id: 's', shape: 'rect' }] }),
      /sections\[0\] \("s"\).shape.*Did you mean "rectangle"/,
    ],
    [
      'a dangling id',
      frame({ members: [{ id: 'post', nodes: ['a', 'B'] }] }),
      /\("post"\).nodes\[1\].*no node "B".*"b"/,
    ],
    [
      'a repeated id',
      frame({ loadCases: [{ id: 'G' }], combinations: [{ id: 'G', factors: {} }] }),
      /combinations\[0\].*Another load case/,
    ],
    [
      'a number in quotes',
      frame({ masses: [{ node: 'a', mass: '250' }] }),
      /mass: Must be a finite number, not "250"/,
    ],
    ['an infinite number', frame({ masses: [{ node: 'a', mass: Infinity }] }), /finite number, not Infinity/],
    [
      '"up" along its member',
      frame({ members: [{ id: 'post', nodes: ['a', 'b'], up: [0, 0, -2] }] }),
      /up.*along the member/,
    ],
    [
      'a moved node that is not fixed',
      frame({ loadCases: [{ id: 'S', loads: [{ type: 'displacement', node: 'a', values: { uz: 1 } }] }] }),
      /uz of node "a" is not fixed/,
    ],
    [
      'a circle of stages',
      frame({
        analyses: [
          { id: 'p', type: 'nonlinear', after: 'q' },
          { id: 'q', type: 'nonlinear', after: 'p' },
        ],
      }),
      /after itself/,
    ],
    [
      'a parameter named like a function',
      frame({ parameters: { sin: 1 } }),
      /parameters.sin.*meaning in formulas/,
    ],
    ['a zero spacing', dome({ spacing: 0 }), /gridShells\[0\] \("dome"\).spacing: Must be greater than 0/],
    [
      'a bad formula',
      dome({ surface: { type: 'height', z: 'rise - x^2' } }),
      /surface.z: Bad formula.*"rise"/,
    ],
    [
      'a face without its vertex',
      dome({
        surface: {
          type: 'mesh',
          vertices: [
            [0, 0, 0],
            [1, 0, 0],
            [0, 1, 0],
          ],
          faces: [[1, 2, 3]],
        },
      }),
      /faces\[0\].*count from 0 to 2/,
    ],
  ])('%s', (_, document, message) => {
    expect(() => resolveModel(document)).toThrow(message);
  });
});

it('takes __proto__ as an ordinary id', () => {
  const model = resolveModel(
    JSON.parse(
      '{"format":"withy","version":1,"loadCases":[{"id":"__proto__"}],"combinations":[{"id":"C","factors":{"__proto__":1.5}}]}',
    ),
  );
  expect(Object.entries(model.combinations[0].factors)).toEqual([['__proto__', 1.5]]);
});

it('makes a form finding depend on its shell, and not on the title or the loads', () => {
  const inputs = (document) => inputsOf(resolveModel(document), 'form');
  expect(inputs({ ...dome(), title: 'Roof', loadCases: [{ id: 'G' }] })).toEqual(inputs(dome()));
  expect(inputs(dome({ spacing: 0.9 }))).not.toEqual(inputs(dome()));
});
