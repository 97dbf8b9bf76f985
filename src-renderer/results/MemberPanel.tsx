/** Every diagram of the picked member or lath, side by side, with one cursor through them all. */
import { Button, NonIdealState } from '@blueprintjs/core';
import { useRef, useState, type KeyboardEvent, type MouseEvent, type ReactNode } from 'react';
import type { Diagram } from '../../src-shared/drawing/diagram.ts';
import { stripPicture, valueText, type MemberDiagrams } from '../../src-shared/drawing/memberDiagrams.ts';
import { paletteOf } from '../../src-shared/drawing/palette.ts';
import { formatQuantity, labelWithUnit } from '../../src-shared/units/quantities.ts';
import { PictureView } from '../charts/overlays.tsx';
import { useSize } from '../charts/useSize.ts';
import { useDark } from '../shell/theme.ts';
import { useView } from '../state/view.ts';
import { useDisplay } from './display.ts';
import { probeAt, probedStation, useMember } from './probe.ts';

interface StripProps {
  member: MemberDiagrams;
  diagram: Diagram;
  cursor: number | undefined;
  onPoint: (station: number | undefined) => void;
}

function Strip({ member, diagram, cursor, onPoint }: StripProps): ReactNode {
  const element = useRef<HTMLDivElement>(null);
  const size = useSize(element);
  const palette = paletteOf(useDark());
  const { places } = member;
  const picture = stripPicture(places, diagram, size, palette, 11);

  /** Of two stations at a jump, the one on the pointer's side. */
  function stationAt({ nativeEvent: { offsetX } }: MouseEvent): number {
    const gap = (station: number): number => Math.abs(picture.across(places[station]) - offsetX);
    return places.reduce((best, place, station) => {
      const tied = Math.abs(gap(station) - gap(best)) < 1e-6;
      return (tied ? offsetX > picture.across(place) : gap(station) < gap(best)) ? station : best;
    }, 0);
  }

  return (
    <figure aria-label={diagram.title}>
      <figcaption>
        <span className="clipped">{labelWithUnit(diagram.title, diagram.quantity)}</span>
        {cursor !== undefined && <output aria-live="off">{valueText(diagram, cursor)}</output>}
      </figcaption>
      <div
        ref={element}
        className="drawing"
        onPointerMove={(event) => onPoint(stationAt(event))}
        onPointerLeave={() => onPoint(undefined)}
        onClick={(event) => probeAt(member, stationAt(event))}
      >
        <PictureView className="drawing-fill" picture={picture} />
        {cursor !== undefined && <div className="cursor" style={{ left: picture.across(places[cursor]) }} />}
      </div>
    </figure>
  );
}

function Diagrams({ member }: { member: MemberDiagrams }): ReactNode {
  const { id, isLath, ends, places, diagrams, blank } = member;
  const [pointed, setPointed] = useState<number>();
  const probed = probedStation(
    member,
    useDisplay((display) => display.probe),
  );
  const last = places.length - 1;
  const cursor = pointed !== undefined && pointed <= last ? pointed : probed;
  const lengthAt = (station: number): string => formatQuantity(places[station], 'length');

  function onKeyDown(event: KeyboardEvent): void {
    const wanted = {
      ArrowLeft: (probed ?? last + 1) - 1,
      ArrowRight: (probed ?? -1) + 1,
      Home: 0,
      End: last,
    }[event.key];
    if (wanted === undefined) return;
    event.preventDefault();
    event.stopPropagation();
    setPointed(undefined);
    probeAt(member, Math.min(last, Math.max(0, wanted)));
  }

  return (
    <div
      className="member-panel of-result"
      role="group"
      aria-label="Diagrams of the member"
      tabIndex={0}
      onKeyDown={onKeyDown}
    >
      <header>
        <h3>
          {isLath ? 'Lath' : 'Member'} {id}
        </h3>
        <span className="muted clipped">
          {lengthAt(last)} from {ends[0]} to {ends[1]}
          {blank.length > 0 && `. Zero throughout: ${blank.join(', ')}`}
        </span>
        <span className="spacer" />
        {cursor === undefined ? (
          <span className="muted">Click a diagram to probe</span>
        ) : (
          <strong>
            At {lengthAt(cursor)} from {ends[0]}
          </strong>
        )}
        {probed !== undefined && (
          <Button
            size="small"
            variant="minimal"
            icon="small-cross"
            title="Remove the probe"
            aria-label="Remove the probe"
            onClick={() => useDisplay.setState({ probe: null })}
          />
        )}
      </header>
      <div className="strips">
        {diagrams.map((diagram) => (
          <Strip
            key={diagram.symbol}
            member={member}
            diagram={diagram}
            cursor={cursor}
            onPoint={setPointed}
          />
        ))}
      </div>
    </div>
  );
}

export function MemberPanel(): ReactNode {
  const member = useMember(useView((view) => view.picked));
  if (!member) return <NonIdealState description="Select a member or a lath to see all its diagrams." />;
  return <Diagrams key={member.id} member={member} />;
}
