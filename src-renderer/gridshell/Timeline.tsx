/** The stages of the present grid shell in a row. Each shows its result and its form when it is clicked. */
import { Button, Icon, Menu, MenuDivider, MenuItem } from '@blueprintjs/core';
import { Fragment, type MouseEvent, type ReactNode } from 'react';
import type { GridShell } from '../../src-shared/model/gridShell.ts';
import { SHELL_STAGES } from '../../src-shared/model/shellStages.ts';
import { infoOf } from '../../src-shared/model/fields.ts';
import { variantLabel } from '../../src-shared/model/walk.ts';
import { inSentence } from '../../src-shared/wording.ts';
import { itemSchema } from '../editing/schemas.ts';
import { perform } from '../shell/behaviours.ts';
import { popUp } from '../shell/contextMenu.tsx';
import { useApp } from '../state/app.ts';
import { edit } from '../state/edits.ts';
import { attempt } from '../state/notices.ts';
import { select } from '../state/selection.ts';
import { shellIn, showAnalysis, useView } from '../state/view.ts';
import { StatusMark } from '../tree/StatusMark.tsx';
import {
  inTimelineOrder,
  isMovable,
  NEEDS,
  timelineOf,
  withoutStage,
  withStage,
  withStageEarlier,
} from './stageOrder.ts';
import './timeline.css';

function open(id: string): void {
  select({ list: 'analyses', index: useApp.getState().model.analyses.findIndex((item) => item.id === id) });
  showAnalysis(id);
}

function offerStages(event: MouseEvent, shell: GridShell, shown: string | undefined): void {
  const remarks: Record<string, string | false> = {
    blocking: shell.layers !== 2 && NEEDS.blocking.remark,
    drying: !shell.green && NEEDS.drying.remark,
  };
  popUp(
    event,
    <Menu size="small">
      {SHELL_STAGES.map((schema) => {
        const [type, { label = '' }] = [schema.shape.type.value, infoOf(schema)];
        const add = async (): Promise<void> => {
          let id = '';
          await edit(`Add ${inSentence(label)}`, (document) => {
            const added = withStage(document, shell.id, type, shown);
            id = added.analyses?.at(-1)?.id ?? id;
            return inTimelineOrder(added, shell.id);
          });
          open(id);
        };
        return (
          <MenuItem key={type} text={label} label={remarks[type] || undefined} onClick={() => attempt(add)} />
        );
      })}
      <MenuDivider />
      <MenuItem text="Load…" onClick={() => perform('loadShell')} />
    </Menu>,
  );
}

export function Timeline(): ReactNode {
  const model = useApp((app) => app.model);
  const shell = useView((view) => shellIn(model, view));
  const shownId = useView((view) => view.analysis);
  if (!shell) return null;
  const stages = timelineOf(model, shell.id);
  const shown = stages.find(({ id }) => id === shownId);
  const before = stages.find(({ id }) => id === shown?.after);
  const next = stages.find((item) => item.after === shownId && isMovable(item));

  const mover = (
    label: string,
    icon: 'arrow-left' | 'arrow-right',
    later = shown,
    earlier = shown,
  ): ReactNode => (
    <Button
      variant="minimal"
      size="small"
      icon={<Icon icon={icon} size={12} />}
      title={label}
      aria-label={label}
      disabled={!isMovable(later) || !isMovable(earlier) || later === earlier}
      onClick={() =>
        later &&
        earlier &&
        attempt(() =>
          edit(label, (document) => inTimelineOrder(withStageEarlier(document, later, earlier), shell.id)),
        )
      }
    />
  );

  return (
    <nav className="timeline" aria-label="Stages">
      <span className="muted">Stages</span>
      <div className="timeline-stages">
        {stages.map((item, k) => (
          <Fragment key={item.id}>
            {k > 0 && (
              <Icon
                icon={item.after === stages[k - 1].id ? 'chevron-right' : 'drag-handle-vertical'}
                size={12}
                className="muted"
              />
            )}
            <Button
              size="small"
              variant="minimal"
              active={item === shown}
              aria-current={item === shown ? 'step' : undefined}
              title={`${variantLabel(itemSchema('analyses'), item)}${item.after ? `, after ${item.after}` : ''}`}
              text={item.id}
              endIcon={<StatusMark analysis={item.id} />}
              onClick={() => open(item.id)}
            />
          </Fragment>
        ))}
      </div>
      <Button
        variant="minimal"
        size="small"
        icon={<Icon icon="plus" size={12} />}
        text="Stage"
        aria-label="Add a stage"
        onClick={(event) => offerStages(event, shell, shown?.id)}
      />
      {mover('Move the stage earlier', 'arrow-left', shown, before)}
      {mover('Move the stage later', 'arrow-right', next, shown)}
      <Button
        variant="minimal"
        size="small"
        icon={<Icon icon="trash" size={12} />}
        title="Remove the stage"
        aria-label="Remove the stage"
        disabled={!shown?.after}
        onClick={() =>
          shown &&
          attempt(async () => {
            await edit('Remove the stage', (document) => withoutStage(document, shown));
            if (before) showAnalysis(before.id);
          })
        }
      />
    </nav>
  );
}
