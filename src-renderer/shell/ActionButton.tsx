import { Button, Icon, MenuItem, type ButtonProps } from '@blueprintjs/core';
import type { IconName } from '@blueprintjs/icons';
import type { ReactNode } from 'react';
import type { ActionId } from '../../src-shared/actions.ts';
import { perform, useAction } from './behaviours.ts';
import { shortcutText } from './shortcuts.ts';

type Props = Pick<ButtonProps, 'text' | 'intent' | 'variant'> & { id: ActionId; icon?: IconName };

/** A button for an action of the table. Without `text`, the action's label is its name. */
export function ActionButton({ id, icon, text, variant = 'minimal', intent }: Props): ReactNode {
  const { label, enabled, checked } = useAction(id);
  const shortcut = shortcutText(id);
  return (
    <Button
      size="small"
      variant={variant}
      intent={intent}
      icon={icon && <Icon icon={icon} size={14} />}
      text={text}
      title={shortcut ? `${label} (${shortcut})` : label}
      aria-label={text ? undefined : label}
      aria-pressed={checked}
      active={checked}
      disabled={!enabled}
      onClick={() => perform(id)}
    />
  );
}

export function ActionItem({ id }: { id: ActionId }): ReactNode {
  const { label, enabled, checked } = useAction(id);
  return (
    <MenuItem
      icon={checked ? 'small-tick' : 'blank'}
      text={label}
      label={shortcutText(id)}
      disabled={!enabled}
      onClick={() => perform(id)}
    />
  );
}
