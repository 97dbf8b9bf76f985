/** A mesh is too long for a form: it is summed up, and replaced whole from pasted JSON. */
import { Button, Dialog, DialogBody, DialogFooter, TextArea } from '@blueprintjs/core';
import { useState, type ReactNode } from 'react';
import { isRecord, type Path } from '../../src-shared/model/problems.ts';
import { formatNumber, unitOf } from '../../src-shared/units/quantities.ts';
import { messageOf } from '../../src-shared/wording.ts';
import { withValue } from '../editing/documents.ts';
import { edit } from '../state/edits.ts';
import { Causes, Row } from './Row.tsx';

export interface Mesh {
  type: 'mesh';
  vertices: number[][];
  faces: number[][];
}

const SAMPLE = '{ "vertices": [[0, 0, 0], [1, 0, 0], [0, 1, 0]], "faces": [[0, 1, 2]] }';

function parseMesh(text: string): unknown {
  let pasted: unknown;
  try {
    pasted = JSON.parse(text);
  } catch (error) {
    throw new Error(`This is not JSON. ${messageOf(error)}.`, { cause: error });
  }
  if (!isRecord(pasted) || !pasted.vertices || !pasted.faces)
    throw new Error(`Give "vertices" and "faces", as in ${SAMPLE}.`);
  return { type: 'mesh', vertices: pasted.vertices, faces: pasted.faces };
}

function PasteDialog({ path, onClose }: { path: Path; onClose: () => void }): ReactNode {
  const [text, setText] = useState('');
  const [causes, setCauses] = useState<string[]>([]);
  function replace(): void {
    edit('Paste mesh', (document) => withValue(document, path, parseMesh(text))).then(
      onClose,
      (error: unknown) => setCauses(messageOf(error).split('\n')),
    );
  }
  return (
    <Dialog isOpen title="Paste a mesh" onClose={onClose}>
      <DialogBody>
        <p>Vertices are in metres, with Z up. A face lists three or four of them, counting from 0.</p>
        <TextArea
          className="formula pasted"
          aria-label="Mesh as JSON"
          fill
          autoFocus
          rows={10}
          placeholder={SAMPLE}
          value={text}
          onChange={({ target }) => setText(target.value)}
        />
        <Causes causes={causes} />
      </DialogBody>
      <DialogFooter
        actions={
          <>
            <Button text="Cancel" onClick={onClose} />
            <Button text="Replace the mesh" intent="primary" onClick={replace} />
          </>
        }
      />
    </Dialog>
  );
}

export function MeshFields({ mesh: { vertices, faces }, path }: { mesh: Mesh; path: Path }): ReactNode {
  const [pasting, setPasting] = useState(false);
  const extreme = (axis: number, pick: (a: number, b: number) => number): string =>
    formatNumber(
      vertices.reduce((so, vertex) => pick(so, vertex[axis]), vertices[0][axis]),
      'length',
    );
  return (
    <>
      <Row label="Size">
        {vertices.length} vertices, {faces.length} faces
      </Row>
      {['x', 'y', 'z'].map((name, axis) => (
        <Row key={name} label={`Extent in ${name}`}>
          {extreme(axis, Math.min)} to {extreme(axis, Math.max)} {unitOf('length').symbol}
        </Row>
      ))}
      <Row label="">
        <Button size="small" text="Paste JSON…" onClick={() => setPasting(true)} />
      </Row>
      {pasting && <PasteDialog path={path} onClose={() => setPasting(false)} />}
    </>
  );
}
