/** What `MatView` takes. It fills its parent, which needs a size. */
import type { Ref } from 'react';
import type { MatBlock } from '../../src-shared/results/blocks.ts';

export interface MatViewHandle {
  fit(): void;
}

export interface MatViewProps {
  ref?: Ref<MatViewHandle>;
  dark: boolean;
  mat: MatBlock;
  /** Draws the mat in grey, without its dimensions. */
  stale?: boolean;
  picked?: string | null;
  /** A click picks a lath, or null beside them. */
  onPick?: (lath: string | null) => void;
}
