/** Puts the page together, and draws it again whenever the address changes. */

import type { MapData } from '../map-data';
import { element } from './dom';
import { overviewColumns } from './overview';
import { Places, shortName, wayTo } from './places';
import { searchBox } from './search';
import { selectionColumns } from './selection';
import { drawTreemap } from './treemap';
import { addressOf, readView } from './view';

const places = new Places(
  JSON.parse(document.getElementById('data')?.textContent ?? '') as MapData,
);
let view = readView(places);

const search = searchBox(() => view);
const trail = element('nav', { className: 'trail', ariaLabel: 'What is open' });
const modes = element('nav', { className: 'modes', ariaLabel: 'Colour by' });
const legend = element('div', { className: 'legend' });
const area = element('div', { className: 'treemap', role: 'group', ariaLabel: 'Treemap' });
const columns = element('main');
document.title = `${places.data.title}: map`;
document.body.append(element('header', {}, trail, search.box, modes), area, legend, columns);

function draw(): void {
  const { open, selected, colouring, colourings } = view;
  const holder = [area, trail, modes].find((part) => part.contains(document.activeElement));
  const wasUsed = document.activeElement !== document.body;
  trail.replaceChildren(
    ...wayTo(open).map((place) =>
      element(
        'a',
        {
          href: addressOf(view, { open: place, selected: undefined }),
          ariaCurrent: String(place === open),
        },
        place.parent ? shortName(place) : places.data.title,
      ),
    ),
  );
  modes.replaceChildren(
    ...colourings.map((each) =>
      element(
        'a',
        { href: addressOf(view, { colouring: each }), ariaCurrent: String(each === colouring) },
        each.name,
      ),
    ),
  );
  legend.replaceChildren(
    ...colouring.shades.map(({ tone, sign, label }) =>
      element('span', {}, element('span', { className: `mark ${tone}` }, sign), label),
    ),
    element(
      'span',
      { className: 'quiet' },
      'Arrows move · Enter selects, and again opens · Backspace goes up · Esc clears',
    ),
  );
  columns.replaceChildren(...(selected ? selectionColumns(view, selected) : overviewColumns(view)));
  drawTreemap(area, view);
  // A narrow window has room for one column only.
  columns.querySelector('.details')?.scrollIntoView({ inline: 'nearest', block: 'nearest' });
  // What had the focus is gone.
  if (wasUsed)
    (holder ?? area).querySelector<HTMLElement>('[tabindex="0"], [aria-current="true"]')?.focus();
}

addEventListener('hashchange', () => {
  view = readView(places);
  search.close();
  draw();
});
addEventListener('resize', () => {
  drawTreemap(area, view);
});
addEventListener('keydown', (event) => {
  if (event.target === search.input || event.ctrlKey || event.metaKey || event.altKey) return;
  const { open } = view;
  if (event.key === '/') search.input.focus();
  else if (event.key === 'Escape') location.hash = addressOf(view, { selected: undefined });
  else if (event.key === 'Backspace' && open.parent)
    location.hash = addressOf(view, { open: open.parent, selected: open });
  else return;
  event.preventDefault();
});
draw();
