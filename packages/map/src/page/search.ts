/** Finds projects, folders and files by any words of their paths. */

import { counted, element } from './dom';
import { shortName, type Place } from './places';
import { list, placeLink } from './rows';
import type { View } from './view';

export function searchBox(currentView: () => View): {
  box: HTMLElement;
  input: HTMLInputElement;
  close: () => void;
} {
  const input = element('input', {
    type: 'search',
    placeholder: 'Search  ( / )',
    ariaLabel: 'Search',
  });
  const results = element('div', { className: 'results' });
  const box = element('div', { role: 'search' }, input, results);
  const close = (): void => {
    input.value = '';
    results.replaceChildren();
  };
  input.oninput = () => {
    const view = currentView();
    const words = input.value.toLowerCase().split(/\s+/).filter(Boolean);
    const found = words.length > 0 ? matches([...view.places.byPath.values()], words) : undefined;
    results.replaceChildren(
      ...(found
        ? [
            element('p', { className: 'quiet', role: 'status' }, counted(found.length, 'result')),
            list(found, (place) => [placeLink(view, { place })]),
          ]
        : []),
    );
  };
  results.onclick = ({ target }) => {
    if (target instanceof Element && target.closest('a')) setTimeout(close);
  };
  box.onkeydown = (event) => {
    const stops = [input, ...results.querySelectorAll('a')];
    const here = stops.findIndex((stop) => stop === event.target);
    if (event.key === 'Enter' && here === 0) stops[1]?.click();
    else if (event.key === 'ArrowDown') stops[here + 1]?.focus();
    else if (event.key === 'ArrowUp') stops[here - 1]?.focus();
    else if (event.key === 'Escape') {
      close();
      input.focus();
    } else return;
    event.preventDefault();
    event.stopPropagation();
  };
  return { box, input, close };
}

/** By how well the name itself fits, then projects, then the most used. */
function matches(places: Place[], words: string[]): Place[] {
  const last = words.at(-1) ?? '';
  const score = (place: Place): number => {
    const names = [shortName(place), place.project?.name ?? ''].map((name) => name.toLowerCase());
    const fit = names.some((name) => name === last || name.startsWith(`${last}.`))
      ? 2
      : Number(names.some((name) => name.includes(last)));
    return fit * 1e7 + (place.project ? 1e6 : (place.file?.users?.length ?? 0));
  };
  return places
    .filter(({ path, project }) =>
      words.every((word) => `${path} ${project?.name ?? ''}`.toLowerCase().includes(word)),
    )
    .map((place) => ({ place, score: score(place) }))
    .sort((a, b) => b.score - a.score)
    .map(({ place }) => place);
}
