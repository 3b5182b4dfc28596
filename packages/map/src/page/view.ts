/** What is being looked at. It lives in the address, so a link, a reload and the back button all work. */

import { colouringsOf, type Colouring } from './colourings';
import type { Place, Places } from './places';

export interface View {
  places: Places;
  colourings: Colouring[];
  colouring: Colouring;
  /** What fills the treemap. */
  open: Place;
  selected: Place | undefined;
}

export function readView(places: Places): View {
  const asked = new URLSearchParams(location.hash.slice(1));
  const colourings = colouringsOf(places);
  const selected = places.byPath.get(
    asked.get('select') ?? (location.hash ? '' : (places.data.focus ?? '')),
  );
  const open = places.byPath.get(asked.get('open') ?? '') ?? selected?.parent ?? places.root;
  return {
    places,
    colourings,
    colouring: colourings.find(({ name }) => name === asked.get('colour')) ?? colourings[0],
    open: open.file ? (open.parent ?? places.root) : open,
    selected,
  };
}

export function addressOf(view: View, changes: Partial<View>): string {
  const { selected, open, colouring } = { ...view, ...changes };
  const fields = new URLSearchParams({
    ...(selected && { select: selected.path }),
    open: open.path,
    colour: colouring.name,
  });
  return `#${fields.toString().replaceAll('%2F', '/')}`;
}

/** The address that selects a place, with its neighbours around it in the treemap. */
export function addressOfPlace(view: View, place: Place): string {
  return addressOf(view, {
    selected: place,
    open: place.project ? view.places.root : (place.parent ?? place),
  });
}
