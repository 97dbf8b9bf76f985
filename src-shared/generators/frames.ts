/** Beams and frames. */
import { count, group, positive } from '../model/fields.ts';
import { generator } from './generator.ts';

export const continuousBeam = generator(
  group('Continuous beam', {
    spans: count('Spans', 100).default(3),
    span: positive('Span', 'length').default(5),
  }),
  ({ spans, span }) => {
    const ids = Array.from({ length: spans + 1 }, (_, i) => String(i + 1));
    return {
      nodes: ids.map((id, i) => ({ id, at: [i * span, 0, 0] })),
      members: ids.slice(1).map((id, i) => ({ id: `m${i + 1}`, nodes: [ids[i], id] })),
      supports: ids.map((node, i) => ({ node, fixed: i === 0 ? ['ux', 'uy', 'uz', 'rx'] : ['uy', 'uz'] })),
    };
  },
);
