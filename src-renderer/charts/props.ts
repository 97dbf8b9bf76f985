/** What `Chart` takes. It fills its parent, which needs a size, and leaves the curve's title to it. */
import type { CurveBlock } from '../../src-shared/results/blocks.ts';

export interface ChartProps {
  dark: boolean;
  /** Pass a new object for each update. Long series are thinned to what the width can show. */
  curve: CurveBlock;
  /** A dashed level across the plot, such as the tolerance under a residual. */
  level?: { label: string; value: number };
}
