import { expect, test } from 'vitest';
import { placesIn } from '../../../src-shared/results/places.ts';

const known = {
  nodes: new Set(['1', '2', 'top']),
  members: new Set(['1', '2', 'tie', 'Snow']),
  others: new Set(['Snow']),
};

test.each([
  ['The structure is a mechanism: node "1" can move in ux.', ['1'], []],
  ['Members "1", "2" and "tie" are slack at node "top".', ['top'], ['1', '2', 'tie']],
  ['"tie" bends too much under "Snow".', [], ['tie']],
  ['"1" could be either, and node "9" is none.', [], []],
])('%s', (message, nodes, members) => expect(placesIn(message, known)).toEqual({ nodes, members }));
