import { expect, test } from 'vitest';
import { figures, htmlOf, inputOf, partsOf, tableOf } from './inputs.ts';

function barTable(count, quantity, valueOf) {
  const rows = [...Array(count).keys()];
  const columns = [
    { label: 'Bar', values: rows.map((i) => `b${i}`) },
    { label: 'Value', quantity, values: Float64Array.from(rows, valueOf) },
  ];
  return { kind: 'table', title: 'Bars', picks: 'bar', columns };
}

test('a long table gives its extremes, the greater first, wherever they lie', () => {
  const table = barTable(20_000, 'force', (i) => ({ 7: 2e3, 19_998: -9e3, 3: NaN })[i] ?? 10);
  expect(tableOf(inputOf([table]), 'Bars').rows).toEqual([
    ['b19998', '-9.000'],
    ['b7', '2.000'],
  ]);
});

test('a small force keeps its digits beside a large one, and round-off has none', () => {
  const columns = [1.8e6, 412, 3e-7].map((force) => ({
    label: 'F',
    quantity: 'force',
    values: Float64Array.of(force),
  }));
  const table = { kind: 'table', title: 'Forces', essential: true, columns };
  expect(tableOf(inputOf([table]), 'Forces').rows).toEqual([['1800', '0.412', '0']]);
});

test('a long table of utilisations gives the worst first, and counts all above 1', async () => {
  const input = inputOf([barTable(1000, 'utilisation', (i) => i / 900)]);
  expect(tableOf(input, 'Bars').rows.slice(0, 2)).toEqual([
    ['b999', '1.110'],
    ['b998', '1.109'],
  ]);
  expect(await htmlOf(input)).toContain('99 are above 1');
});

test('whole tables are whole, or refused with the limit', () => {
  const whole = (count) => inputOf([barTable(count, 'force', (i) => i)], {}, { report: { tables: 'whole' } });
  expect(tableOf(whole(3000), 'Bars').rows).toHaveLength(3000);
  expect(() => partsOf(whole(150_001))).toThrow('over 300,000 values');
});

test('of many loads, the envelope and the one that governs are printed, and each has a row', () => {
  const ids = [...Array(30).keys()].map((i) => `C${i}`);
  const blocks = [
    figures(-50e6, { case: 'Envelope' }),
    ...ids.map((id, i) => figures(i === 11 ? -50e6 : i * 1e6, { case: id })),
  ];
  const result = { cases: Object.fromEntries(ids.map((id) => [id, {}])) };
  const sections = (input) =>
    partsOf(input).flatMap(({ kind, level, text }) => (kind === 'heading' && level === 2 ? text : []));
  expect(sections(inputOf(blocks, result))).toEqual(['5.1 Envelope', '5.2 C11']);
  expect(tableOf(inputOf(blocks, result), 'Each load').rows).toHaveLength(30);
  expect(sections(inputOf(blocks, result, { report: { cases: 'all' } }))).toHaveLength(31);
});

test('round-off of movement prints as zero, and picks no rows', () => {
  const { rows } = tableOf(inputOf([barTable(100, 'displacement', (i) => 1e-17 * i)]), 'Bars');
  expect(rows.map(([, value]) => value)).toEqual(['0', '0', '0']);
});

test('the summary leads with a utilisation above 1', () => {
  const lead = (value) => {
    const block = {
      kind: 'figures',
      title: 'Check',
      figures: [{ label: 'Worst', value, quantity: 'utilisation' }],
    };
    return partsOf(inputOf([block]))[1];
  };
  expect(lead(1.25)).toMatchObject({ tone: 'failure', text: expect.stringContaining('1.250') });
  expect(lead(0.99).kind).toBe('table');
});

test('a table that repeats an earlier stage is left out', async () => {
  const table = { ...barTable(3, 'force', (i) => i), title: 'Forces as before', essential: false };
  expect(await htmlOf(inputOf([table]))).not.toContain('Forces as before');
  expect(await htmlOf(inputOf([{ ...table, essential: undefined }]))).toContain('Forces as before');
});
