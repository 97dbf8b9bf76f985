/** Saves one table as a file. */
import { Button, Icon, Menu, MenuItem } from '@blueprintjs/core';
import type { ReactNode } from 'react';
import type { ExportChoice } from '../../src-shared/exchange.ts';
import { popUp } from '../shell/contextMenu.tsx';
import { exportAs } from '../shell/files.ts';
import { attempt } from '../state/notices.ts';

const FORMATS = { xlsx: 'Excel workbook', csv: 'CSV table' };

export function ExportButton({
  choice,
  text,
  disabled,
}: {
  choice: ExportChoice;
  text?: string;
  disabled: boolean;
}): ReactNode {
  const menu = (
    <Menu size="small">
      {Object.entries(FORMATS).map(([format, label]) => (
        <MenuItem
          key={format}
          text={`${label} (.${format})…`}
          onClick={() => attempt(() => exportAs({ label, extensions: [format] }, { ...choice, format }))}
        />
      ))}
    </Menu>
  );
  return (
    <Button
      size="small"
      variant="minimal"
      icon={<Icon icon="export" size={text ? 12 : 14} />}
      text={text}
      title="Export this table"
      aria-label="Export this table"
      disabled={disabled}
      onClick={(event) => popUp(event, menu)}
    />
  );
}
