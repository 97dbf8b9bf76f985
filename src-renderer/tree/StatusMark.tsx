import { Icon, type Intent } from '@blueprintjs/core';
import type { IconName } from '@blueprintjs/icons';
import type { ReactNode } from 'react';
import { statusOf, summaryOf, useApp, type Status } from '../state/app.ts';

const MARKS: Record<Status, [words: string, icon: IconName, intent: Intent]> = {
  none: ['Not run', 'circle', 'none'],
  running: ['Running', 'play', 'primary'],
  current: ['Current', 'tick-circle', 'success'],
  stale: ['Out of date', 'outdated', 'warning'],
  failed: ['Failed', 'error', 'danger'],
};

/** The state of an analysis's result as an icon, with its name for those who point at it or cannot see it. */
export function StatusMark({ analysis }: { analysis: string }): ReactNode {
  const status = useApp((app) => statusOf(app, analysis));
  const warned = useApp((app) => status === 'current' && Boolean(summaryOf(app, analysis)?.warnings.length));
  const cut = useApp((app) => status === 'failed' && summaryOf(app, analysis)?.cutShort !== undefined);
  const foreign = useApp((app) => status === 'stale' && summaryOf(app, analysis)?.doubt === 'foreign');
  const [words, icon, intent] = cut
    ? (['Cut short', 'stop', 'danger'] as const)
    : warned
      ? (['Current, with warnings', 'warning-sign', 'warning'] as const)
      : foreign
        ? (['Not computed here', 'import', 'warning'] as const)
        : MARKS[status];
  return (
    <span className="status-mark muted" role="img" aria-label={words} title={words}>
      <Icon icon={icon} intent={intent} size={12} />
    </span>
  );
}
