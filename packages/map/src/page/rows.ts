/** Lists of places, as the columns and the search show them. */

import { element, type Child } from './dom';
import { shortName, type Neighbour } from './places';
import { addressOfPlace, type View } from './view';

const PAGE = 100;

export function placeLink(view: View, { place, note }: Neighbour): HTMLElement {
  const { tone, sign, label } = view.colouring.of(place);
  const where = place.project ? place.path : place.parent?.path;
  return element(
    'a',
    { className: 'place', href: addressOfPlace(view, place), title: place.path },
    element(
      'span',
      { className: `mark ${tone}`, role: 'img', ariaLabel: label, title: label },
      sign,
    ),
    element('span', { className: 'name' }, place.project?.name ?? shortName(place)),
    element('small', {}, [note, where].filter((text) => text && text !== '.').join(' · ')),
  );
}

/** Only a page of rows is made at a time. */
export function list<Item>(items: Item[], row: (item: Item) => Child[]): HTMLElement {
  const made = element('ul');
  const showFrom = (start: number): void => {
    made.append(...items.slice(start, start + PAGE).map((item) => element('li', {}, ...row(item))));
    if (items.length <= start + PAGE) return;
    const more = element(
      'button',
      { className: 'more' },
      `Show more of ${items.length - start - PAGE}`,
    );
    more.onclick = () => {
      more.parentElement?.remove();
      showFrom(start + PAGE);
      made.children[start + PAGE]?.querySelector('a')?.focus();
    };
    made.append(element('li', {}, more));
  };
  showFrom(0);
  return made;
}

export function column(heading: string, ...children: Child[]): HTMLElement {
  return element(
    'section',
    { className: 'column', ariaLabel: heading },
    element('h2', {}, heading),
    ...children,
  );
}
