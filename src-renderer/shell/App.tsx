import { Button, Dialog, DialogBody, NonIdealState, Spinner, Toast } from '@blueprintjs/core';
import { useEffect, useLayoutEffect, type ReactNode } from 'react';
import { connect } from '../connection/connect.ts';
import { ExportDialog } from '../exchange/ExportDialog.tsx';
import { ImportDialog } from '../exchange/ImportDialog.tsx';
import { acceptDrops } from '../exchange/importing.ts';
import { LoadDialog } from '../gridshell/LoadDialog.tsx';
import { ReportDialog } from '../report/ReportDialog.tsx';
import { useApp } from '../state/app.ts';
import { notify, useNotice } from '../state/notices.ts';
import { useView } from '../state/view.ts';
import { CheckDialog } from '../timber/CheckDialog.tsx';
import { CombinationsDialog } from '../timber/CombinationsDialog.tsx';
import { LibraryDialog } from '../tree/LibraryDialog.tsx';
import { FileDialog } from './FileDialog.tsx';
import { useFileQuestion } from './files.ts';
import { Palette } from './Palette.tsx';
import { StartPage } from './StartPage.tsx';
import { useDark } from './theme.ts';
import { Toolbar } from './Toolbar.tsx';
import { Workbench } from './Workbench.tsx';

const SUCCESS_SHOWN_MS = 6000;

function Dialogs(): ReactNode {
  const dialog = useView((view) => view.dialog);
  const question = useFileQuestion((state) => state.question);
  const version = useApp((app) => app.version);
  const close = (): void => useView.setState({ dialog: null });
  if (question) return <FileDialog question={question} />;
  if (dialog === 'palette') return <Palette onClose={close} />;
  if (dialog === 'import') return <ImportDialog />;
  if (dialog === 'export') return <ExportDialog />;
  if (dialog === 'report') return <ReportDialog onClose={close} />;
  if (dialog === 'checkTimber') return <CheckDialog />;
  if (dialog === 'combinations') return <CombinationsDialog onClose={close} />;
  if (dialog === 'loadShell') return <LoadDialog />;
  if (dialog === 'materials' || dialog === 'sections') return <LibraryDialog list={dialog} onClose={close} />;
  return (
    dialog === 'about' && (
      <Dialog isOpen title={`Withy ${version}`} onClose={close}>
        <DialogBody>
          <p>Form finding and structural analysis of timber grid shells and frames.</p>
          <p>
            <code>withy verify</code> solves the reference cases on this computer, and compares each answer
            with its source.
          </p>
        </DialogBody>
      </Dialog>
    )
  );
}

/** A failure stays until it is dismissed, or until the next thing is done. */
function Notice(): ReactNode {
  const notice = useNotice((state) => state.notice);
  if (!notice) return null;
  const failed = notice.intent === 'danger';
  return (
    <div className="notice">
      <Toast
        key={notice.text}
        intent={notice.intent}
        icon={failed ? 'error' : 'tick'}
        message={notice.text}
        timeout={failed || notice.text.includes('\n') ? 0 : SUCCESS_SHOWN_MS}
        onDismiss={() => notify(null)}
      />
    </div>
  );
}

function Screen(): ReactNode {
  const connection = useApp((app) => app.connection);
  const hasProject = useApp((app) => app.project !== null);
  // Another tab can change the units, and what was typed in the old ones must not be read in the new.
  const units = useApp((app) => app.settings.units);
  switch (connection) {
    case 'opening':
      return <NonIdealState icon={<Spinner />} />;
    case 'quit':
      return (
        <NonIdealState
          icon="power"
          title="Withy has quit"
          description="Your work is saved. You can close this tab."
        />
      );
    case 'lost':
      return (
        <NonIdealState
          icon="offline"
          title="No connection to Withy"
          description="Every change that was applied is saved. If Withy has stopped, start it again and open the address that it prints."
          action={<Button text="Try again" intent="primary" onClick={() => void connect()} />}
        />
      );
    case 'open':
      return (
        <>
          <Toolbar />
          {hasProject ? <Workbench /> : <StartPage />}
          <Dialogs key={units} />
          <Notice />
        </>
      );
  }
}

export function App(): ReactNode {
  const dark = useDark();
  const name = useApp((app) => app.project?.name);
  useLayoutEffect(() => void document.body.classList.toggle('bp6-dark', dark), [dark]);
  useLayoutEffect(() => void (document.title = name === undefined ? 'Withy' : `${name} – Withy`), [name]);
  useEffect(() => acceptDrops(), []);
  return <Screen />;
}
