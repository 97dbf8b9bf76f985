/** The figures that the tutorials quote are those that their models give. The reference cases judge the solvers. */
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { ROOT } from '../../src-main/installation.ts';
import { runAll, solveAll } from '../../src-main/verification/reference.ts';

const tutorial = (name: string) => ({
  page: readFileSync(join(ROOT, 'docs', `tutorial-${name}.md`), 'utf8'),
  model: JSON.parse(readFileSync(join(ROOT, 'resources', 'tutorials', `${name}.json`), 'utf8')),
});

test('the frame', () => {
  const { page, model } = tutorial('frame');
  const { Linear, Timber } = solveAll(model);
  const [thrust, , weight] = Linear.cases.Snow.reactions[1];
  expect(weight).toBeCloseTo((4e3 * 8) / 2);
  expect(page).toContain(`thrust of ${(thrust / 1e3).toFixed(2)} kN`);
  expect(page).toContain(
    `It ${Timber.timber.verdict}, with a utilisation of ${Timber.timber.utilisation.toFixed(2)}.`,
  );

  for (const member of model.members) delete member.design;
  expect(solveAll(model).Timber.timber.verdict).toBe('incomplete');
});

test('the shell', () => {
  const { page, model } = tutorial('shell');
  // Strength under full snow governs, and the rest would take seconds.
  model.loadCases = model.loadCases.filter(({ id }) => id === 'G' || id === 'Snow');
  model.analyses = model.analyses.map((one) => (one.id === 'Timber' ? { ...one, checks: [] } : one));
  const { Timber: check, Workshop } = runAll(model);
  expect(check.result.timber.utilisation).toBeLessThan(1);
  const list = Workshop.blocks.find(({ title }) => title === 'Bracing by length');
  const [lengths, , pieces] = list.columns.slice(2).map(({ values }) => values);
  const listed = new Map(
    pieces.flatMap((ids, row) => ids.split(';  ').map((id) => [`shell/${id}`, lengths[row]])),
  );
  for (const { id, length } of Workshop.result.fabrication.bracing)
    expect(Math.abs(listed.get(id) - length)).toBeLessThan(1e-3);

  const { Form, Timber } = solveAll({ ...model, parameters: { ...model.parameters, rise: 1 } });
  const erection = Object.values(Timber.timber.laths).map(({ states }) => states.erection);
  expect(page).toContain(`to ${(Math.max(...Object.values(Form.stresses)) / 1e6).toFixed(1)} MPa`);
  expect(page).toContain(`Forming alone takes ${Math.max(...erection).toFixed(2)},`);
  expect(Timber.timber.verdict).toBe('fails');
  expect(Timber.timber.utilisation).toBeLessThan(1.1);
});
