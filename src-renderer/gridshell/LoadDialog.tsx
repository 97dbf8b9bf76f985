/** Loads a formed shell in one step: a load case, and a nonlinear analysis of it after form finding. */
import { Checkbox } from '@blueprintjs/core';
import { useState, type ReactNode } from 'react';
import { parseQuantity } from '../../src-shared/units/parse.ts';
import { toShown } from '../../src-shared/units/quantities.ts';
import { withShellLoad } from '../editing/recipes.ts';
import { freeId } from '../editing/references.ts';
import { Row } from '../inspector/Row.tsx';
import { documentOf, useApp } from '../state/app.ts';
import { append } from '../state/items.ts';
import { attempt } from '../state/notices.ts';
import { run } from '../state/runs.ts';
import { shellIn, useView } from '../state/view.ts';
import { FormDialog, TextRow } from '../tools/FormDialog.tsx';

export function LoadDialog(): ReactNode {
  const model = useApp((app) => app.model);
  const shell = useView((view) => shellIn(model, view)?.id);
  const [name, setName] = useState(() => freeId(documentOf(useApp.getState()), 'loadCases', 'Load 1'));
  const [selfWeight, setSelfWeight] = useState(true);
  const [typed, setTyped] = useState(() => String(Number(toShown(10, 'force').toPrecision(1))));

  async function load(): Promise<void> {
    if (shell === undefined) return;
    const jointLoad = parseQuantity(typed, 'force');
    if (name.trim() === '') throw new Error('Give the load a name.');
    if (!selfWeight && jointLoad === 0) throw new Error('Give a load on the joints, or include self weight.');
    await append('Load the shell', 'loadCases', (document) =>
      withShellLoad(document, shell, { name: name.trim(), selfWeight, jointLoad }),
    );

    const [{ id }] = useApp.getState().model.analyses.slice(-1);
    attempt(() => run([id], id));
  }

  return (
    <FormDialog title={`Load ${shell}`} verb="Add and run" onSubmit={load}>
      <p className="muted">
        Adds a load case and a nonlinear analysis that starts from the shell’s last stage, with its stresses.
      </p>
      <TextRow label="Name" value={name} onChange={setName} />
      <Row label="Self weight">
        <Checkbox aria-label="Self weight" checked={selfWeight} onChange={() => setSelfWeight(!selfWeight)} />
      </Row>
      <TextRow label="Down on each joint" first quantity="force" value={typed} onChange={setTyped} />
    </FormDialog>
  );
}
