/** The treemap of what is open. Projects stay collapsed until they are opened, so it never holds many boxes. */

import { hierarchy, treemap, type HierarchyRectangularNode } from 'd3-hierarchy';
import { sharesOf } from './colourings';
import { counted, element } from './dom';
import { shortName, wayTo, type Place } from './places';
import { addressOf, type View } from './view';

type Box = HierarchyRectangularNode<Place>;

const HEADING = 17;
const ARROWS: Record<string, [x: number, y: number]> = {
  ArrowLeft: [-1, 0],
  ArrowRight: [1, 0],
  ArrowUp: [0, -1],
  ArrowDown: [0, 1],
};

export function drawTreemap(area: HTMLElement, view: View): void {
  const boxes = layOut(view.open, area.clientWidth, area.clientHeight).filter(
    (box) =>
      box.depth > 0 &&
      (!box.children || hasHeading(box)) &&
      box.x1 - box.x0 >= 1 &&
      box.y1 - box.y0 >= 1,
  );
  const way = view.selected ? wayTo(view.selected) : [];
  const current = boxes.findLast(({ data }) => way.includes(data));
  const links = new Map(boxes.map((box) => [linkFor(box, view), box]));
  for (const [link, box] of links) {
    link.tabIndex = box === (current ?? boxes[0]) ? 0 : -1;
    if (box === current) link.ariaCurrent = 'true';
  }
  area.replaceChildren(...links.keys());
  area.onkeydown = (event) => {
    const [from, arrow] = [links.get(event.target as HTMLAnchorElement), ARROWS[event.key]];
    if (!from || !arrow || event.altKey) return;
    event.preventDefault();
    const costs = [...links].map(([link, box]) => ({ link, cost: costOfStep(from, box, arrow) }));
    costs
      .filter(({ cost }) => cost < Infinity)
      .sort((a, b) => a.cost - b.cost)[0]
      ?.link.focus();
  };
}

function layOut(open: Place, width: number, height: number): Box[] {
  const shown = (place: Place): Place[] => place.children.map(pastLoneFolders);
  const top = new Set(shown(open));
  const isExpanded = (place: Place): boolean =>
    place === open || (!place.project && (place.holdsProjects || top.has(place)));
  const tree = hierarchy(open, (place) => (isExpanded(place) ? shown(place) : undefined))
    .sum((place) => (isExpanded(place) && !place.file ? 0 : weightOf(place)))
    .sort((a, b) => (b.value ?? 0) - (a.value ?? 0));
  return treemap<Place>()
    .size([width, height])
    .paddingInner(2)
    .paddingTop((box) => (box.depth > 0 && hasHeading(box) ? HEADING : 0))
    .round(true)(tree)
    .descendants();
}

function pastLoneFolders(place: Place): Place {
  const [only, second] = place.children;
  return only && !second && !place.project && !only.file ? pastLoneFolders(only) : place;
}

/** Much-used source is larger, and tests and configs are smaller. */
function weightOf({ leaves }: Place): number {
  return (
    leaves.reduce(
      (sum, { file }) =>
        sum + (file?.kind === 'source' ? 1 + Math.sqrt(file.users?.length ?? 0) : 0.3),
      0,
    ) || 1
  );
}

function hasHeading({ x0, x1, y0, y1 }: Box): boolean {
  return x1 - x0 > 50 && y1 - y0 > 3 * HEADING;
}

function linkFor(box: Box, view: View): HTMLAnchorElement {
  const { data: place, x0, x1, y0, y1, children, parent } = box;
  const { tone, sign, label } = view.colouring.of(place);
  const shares = place.file ? [] : sharesOf(view.colouring, place);
  const within = parent && parent.depth > 0 && !hasHeading(parent) ? undefined : parent?.data.path;
  const name =
    within === undefined
      ? shortName(place)
      : within === '.'
        ? place.path
        : place.path.slice(within.length + 1);
  const title = [
    place.project ? `${place.project.name} in ${place.path}` : place.path,
    ...(place.file || (place.project && view.colouring.name === 'risk') ? [label] : []),
    ...shares.map(([shade, number]) => `${counted(number, 'file')}: ${shade.label}`),
  ].join('\n');
  const opens = !place.file && (children !== undefined || place === view.selected);
  const isRoomy = children === undefined && x1 - x0 > 34 && y1 - y0 > 18;
  const link = element(
    'a',
    {
      className: children ? 'heading' : `box ${tone}`,
      href: addressOf(view, { selected: place, ...(opens && { open: place }) }),
      title,
      ariaLabel: title,
    },
    children
      ? name
      : isRoomy
        ? `${sign} ${name}${place.file || place.project ? '' : '/'}`
        : x1 - x0 > 13 && y1 - y0 > 15 && sign,
    isRoomy && y1 - y0 > 30 && shares.length > 0 && strip(shares),
  );
  link.style.cssText = `left:${x0}px;top:${y0}px;width:${x1 - x0}px;height:${children ? HEADING : y1 - y0}px`;
  return link;
}

function strip(shares: ReturnType<typeof sharesOf>): HTMLElement {
  const parts = shares.map(([{ tone }, number]) => {
    const part = element('span', { className: tone });
    part.style.flexGrow = String(number);
    return part;
  });
  return element('span', { className: 'strip' }, ...parts);
}

/** How far a box lies in a direction, where going sideways counts more. */
function costOfStep(from: Box, to: Box, [x, y]: [number, number]): number {
  const [a, b] = [edgesOf(from), edgesOf(to)];
  const [along, across] = x === 0 ? (['y', 'x'] as const) : (['x', 'y'] as const);
  const ahead = x + y > 0 ? b[along][0] - a[along][1] : a[along][0] - b[along][1];
  const aside = Math.max(0, b[across][0] - a[across][1], a[across][0] - b[across][1]);
  return ahead < 0 || from === to
    ? Infinity
    : ahead + 3 * aside + Math.abs(b[across][0] - a[across][0]) / 1000;
}

function edgesOf({ x0, x1, y0, y1, children }: Box): Record<'x' | 'y', [number, number]> {
  return { x: [x0, x1], y: [y0, children ? y0 + HEADING : y1] };
}
