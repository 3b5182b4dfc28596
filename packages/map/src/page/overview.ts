/** What the columns hold while nothing is selected: the change, or else where the danger is. */

import type { MapChange } from '../map-data';
import { counted, element, type Child } from './dom';
import type { Place } from './places';
import { column, list, placeLink } from './rows';
import type { View } from './view';

export function overviewColumns(view: View): HTMLElement[] {
  const { change } = view.places.data;
  return change ? ofChange(view, change) : ofDanger(view);
}

function ofDanger(view: View): HTMLElement[] {
  const { places, open } = view;
  const ranked = (heading: string, noun: string, all: Place[]): HTMLElement => {
    const rows = all
      .map((place) => ({
        place,
        users: place.file?.users?.length ?? places.neighbours(place, 'users').length,
      }))
      .sort((a, b) => b.users - a.users);
    return column(
      `${heading}: ${all.length.toLocaleString('en')}`,
      list(rows, ({ place, users }) => [
        placeLink(view, { place, note: `used by ${counted(users, noun)}` }),
      ]),
    );
  };
  const risky = open.leaves.filter(({ file }) => file?.kind === 'source' && file.level === 'high');
  const projects = places.projects.filter(
    ({ path, project }) =>
      project?.level === 'high' && (open === places.root || `${path}/`.startsWith(`${open.path}/`)),
  );
  return [
    ranked('Projects of high risk', 'project', projects),
    ranked('Files of high risk', 'file', risky),
    ranked(
      'Of those, no test reaches',
      'file',
      risky.filter(({ file }) => file?.coverage === 'untested'),
    ),
  ];
}

function ofChange(
  view: View,
  { base, edited, broken, reached, projects }: MapChange,
): HTMLElement[] {
  const { places } = view;
  const link = (path: string, note?: string): Child => {
    const place = places.byPath.get(path);
    return place ? placeLink(view, { place, note }) : element('span', { className: 'quiet' }, path);
  };
  return [
    column(
      `Edited since ${base}: ${edited.length}`,
      list(edited, (path) => [link(path)]),
    ),
    column(
      `Exports that broke: ${broken.length}`,
      ...broken.flatMap(({ file, what, importers }) => [
        element('h3', {}, what),
        list([file, ...importers], (path) => [
          link(path, path === file ? undefined : 'imports it'),
        ]),
      ]),
      element('p', { className: 'quiet' }, 'Signatures are compared in JavaScript and TypeScript.'),
    ),
    column(
      `Files reached: ${reached.length}`,
      list(reached, ([id, steps]) => [link(places.files[id]?.path ?? '', counted(steps, 'step'))]),
    ),
    column(
      `Projects reached: ${projects.length}`,
      list(projects, (name) => [
        link(places.data.projects.find((project) => project.name === name)?.root ?? name),
      ]),
    ),
  ];
}
