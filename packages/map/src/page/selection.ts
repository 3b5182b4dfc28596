/** The selection, with its users to the left and what it uses to the right, a step at a time. */

import type { Text } from '../map-data';
import { sharesOf } from './colourings';
import { counted, element, type Child } from './dom';
import { shortName, type Place, type Side } from './places';
import { column, list, placeLink } from './rows';
import { addressOf, type View } from './view';

export function selectionColumns(view: View, place: Place): HTMLElement[] {
  const side = (name: Side): HTMLElement =>
    element('div', { className: `side ${name}` }, stepFrom(view, place, name));
  return [side('users'), details(view, place), side('uses')];
}

function stepFrom(view: View, from: Place, side: Side): HTMLElement {
  const found = view.places.neighbours(from, side);
  const name = from.project?.name ?? shortName(from);
  const made = column(
    `${name} ${side === 'users' ? 'is used by' : 'uses'} ${found.length > 0 ? counted(found.length, from.project ? 'project' : 'file') : '…'}`,
    found.length > 0
      ? list(found, (neighbour) => [placeLink(view, neighbour), expander(neighbour.place)])
      : element('p', { className: 'quiet' }, nothingFound(from)),
  );

  function expander(place: Place): Child {
    const { length } = view.places.neighbours(place, side);
    if (length === 0) return false;
    const button = element(
      'button',
      {
        ariaExpanded: 'false',
        ariaLabel: `${side === 'users' ? 'Users of' : 'Used by'} ${place.path}: ${length}`,
      },
      side === 'users' ? `‹ ${length}` : `${length} ›`,
    );
    button.onclick = () => {
      const opens = button.ariaExpanded === 'false';
      while (made.nextElementSibling) made.nextElementSibling.remove();
      for (const other of made.querySelectorAll('[aria-expanded]'))
        other.ariaExpanded = String(opens && other === button);
      if (!opens) return;
      const next = stepFrom(view, place, side);
      made.after(next);
      next.scrollIntoView({ inline: 'nearest', block: 'nearest' });
      next.querySelector('a')?.focus();
    };
    return button;
  }
  return made;
}

function nothingFound({ project, leaves }: Place): string {
  if (project) return 'No manifest or import shows any.';
  return leaves.some(({ file }) => file?.users === null)
    ? 'Not known: the language is not parsed.'
    : 'No import in the workspace shows any.';
}

function details(view: View, place: Place): HTMLElement {
  const { file, project, path, notes, reasons, suites, records } = place;
  const texts = (ids: Text[]): string[] => ids.flatMap((id) => view.places.data.texts[id] ?? []);
  const part = (heading: string, ...lines: (Node | string)[]): Child[] =>
    lines.length > 0 ? [element('h3', {}, heading), list(lines, (line) => [line])] : [];
  const level = (file ?? project)?.level;
  const tests = view.colourings.find(({ name }) => name === 'tests');
  const coverage = tests ? sharesOf(tests, place).filter(([{ tone }]) => tone !== 'plain') : [];
  const made = column(
    project?.name ?? shortName(place),
    element(
      'p',
      { className: 'quiet' },
      `${path} · ${file?.kind ?? counted(place.leaves.length, 'file')} `,
      !file &&
        place !== view.open &&
        element('a', { href: addressOf(view, { open: place }) }, 'Open'),
    ),
    ...texts(notes).map((note) => element('p', {}, note)),
    level && element('h3', {}, `Risk: ${level}`),
    list(texts(reasons), (reason) => [reason]),
    ...part(
      'Likely to change too',
      ...view.places.withIds(file?.related ?? []).map((other) => placeLink(view, { place: other })),
    ),
    ...part(
      'Tests',
      ...coverage.map(([{ label }, number]) =>
        file ? label : `${counted(number, 'file')}: ${label}`,
      ),
      ...view.places
        .withIds(file?.nearestTests ?? [])
        .map((test) => placeLink(view, { place: test })),
      ...texts(suites),
    ),
    ...part('Records', ...texts(records)),
  );
  made.classList.add('details');
  return made;
}
