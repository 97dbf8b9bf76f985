import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { commandsBetween, withValue } from '../../../src-renderer/editing/documents.ts';
import { ownSurface, withCopyOf, withShellLoad } from '../../../src-renderer/editing/recipes.ts';
import { freeId, withId, withKey, withoutItem } from '../../../src-renderer/editing/references.ts';
import { applyAll } from '../../../src-shared/commands/apply.ts';
import { sharing } from '../../../src-shared/model/revise.ts';
import { resolveModel } from '../../../src-shared/model/validate.ts';

const loaded = () => ({
  ...withShellLoad(ownSurface(), 'shell', { name: 'G', selfWeight: true, jointLoad: 100 }),
  masses: [{ node: 'shell/1,-2', mass: 5 }],
  combinations: [{ id: 'ULS', factors: { G: 1.35 } }],
});

describe('the commands between two documents', () => {
  it('turn any one into the other', () => {
    const small = fc.integer({ min: 1, max: 3 });
    const load = fc.oneof(
      fc.constant({ type: 'selfWeight' }),
      fc.tuple(small, small, small).map((force) => ({ type: 'nodal', gridShell: 'shell', force })),
    );
    const documents = fc
      .tuple(fc.array(load, { maxLength: 4 }), fc.dictionary(fc.constantFrom('a', 'b', 'constructor'), small))
      .map(([loads, more]) => ({
        ...ownSurface(),
        parameters: { ...more, ...ownSurface().parameters },
        loadCases: [{ id: 'G', ...(loads.length > 0 && { loads }) }],
      }));
    fc.assert(
      fc.property(documents, documents, (a, b) => {
        const [before, after] = JSON.parse(JSON.stringify([a, b]));
        const { document } = applyAll(before, commandsBetween(before, sharing(before, after)));
        expect(JSON.stringify(document)).toBe(JSON.stringify(after));
      }),
      { seed: 1, numRuns: 200 },
    );
  });

  it('touch only what changed', () => {
    const before = ownSurface();
    expect(commandsBetween(before, withValue(before, ['gridShells', 0, 'spacing'], 0.5))).toEqual([
      { type: 'set', path: ['gridShells', 0, 'spacing'], value: 0.5 },
    ]);
  });

  it('write out a default of which one part is changed', () => {
    expect(withValue(ownSurface(), ['gridShells', 0, 'origin', 1], 2).gridShells[0].origin).toEqual([0, 2]);
  });
});

describe('renaming', () => {
  it('takes along the references to a grid shell and to its joints', () => {
    const model = resolveModel(withId(loaded(), 'gridShells', 0, 'roof'));
    expect(model.masses[0].node).toBe('roof/1,-2');
    expect(model.analyses[0]).toMatchObject({ gridShell: 'roof' });
    expect(model.loadCases[0].loads[1]).toMatchObject({ gridShell: 'roof' });
  });

  it('takes along the factors of a load case, and leaves an analysis of the same id alone', () => {
    const model = resolveModel(withId(loaded(), 'loadCases', 0, '__proto__'));
    expect(Object.entries(model.combinations[0].factors)).toEqual([['__proto__', 1.35]]);
    expect(model.analyses[1]).toMatchObject({ id: 'G', load: '__proto__' });
  });

  it('rewrites a parameter in formulas, but not within other names or numbers', () => {
    const surface = { type: 'height', z: 'e - 1e-3*exp(x) + e2*e' };
    const document = {
      ...withValue(ownSurface(), ['gridShells', 0, 'surface'], surface),
      parameters: { e: 1, e2: 2 },
    };
    const renamed = withKey(document, ['parameters'], 'e', 'top');
    expect(renamed.gridShells[0].surface).toMatchObject({ z: 'top - 1e-3*exp(x) + e2*top' });
    expect(Object.keys(renamed.parameters)).toEqual(['top', 'e2']);
    expect(() => withKey(document, ['parameters'], 'e', 'e2')).toThrow('already');
  });
});

describe('deleting and copying', () => {
  it('refuses an item in use, and names its users', () => {
    expect(() => withoutItem(loaded(), 'loadCases', 0)).toThrow(
      /load case "G".*combination "ULS", analysis "G"/,
    );
    expect(withoutItem(loaded(), 'masses', 0).masses).toEqual([]);
  });

  it('finds a free id among load cases and combinations together', () => {
    expect(withCopyOf(loaded(), 'loadCases', { id: 'ULS' }).loadCases[1].id).toBe('ULS 2');
    const section = { id: 'IPE 200', shape: 'circle', d: 0.1 };
    expect(withCopyOf({ sections: [section] }, 'sections', section).sections[1].id).toBe('IPE 200 copy');
    expect(freeId({ members: [{ id: 'm9' }, { id: 'm10' }] }, 'members', 'm9')).toBe('m11');
  });
});
