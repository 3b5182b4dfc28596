/** What a colour can stand for. Each shade also has a sign, so that no meaning rests on a hue. */

import type { MapChange } from '../map-data';
import type { Place, Places } from './places';

export interface Shade {
  /** Its class in the stylesheet. */
  tone: 'hot' | 'warm' | 'cool' | 'vague' | 'plain';
  sign: string;
  label: string;
}

export interface Colouring {
  name: string;
  /** The most pressing first. */
  shades: Shade[];
  of: (place: Place) => Shade;
}

const SIGNS = { hot: '▲', warm: '◆', cool: '●', vague: '?', plain: '' };
const shade = (tone: Shade['tone'], label: string): Shade => ({ tone, sign: SIGNS[tone], label });

/** The first is the one to start with. */
export function colouringsOf(places: Places): [Colouring, ...Colouring[]] {
  const { change } = places.data;
  return change ? [byChange(places, change), byRisk(), byTests()] : [byRisk(), byTests()];
}

/** How many of a place's files have each shade. */
export function sharesOf({ shades, of }: Colouring, { leaves }: Place): [Shade, number][] {
  const counts = new Map(shades.map((each) => [each, 0]));
  for (const found of leaves.map(of)) counts.set(found, (counts.get(found) ?? 0) + 1);
  return [...counts].filter(([, number]) => number > 0);
}

/** A project has a risk of its own, and a folder has the highest of its files'. */
function byRisk(): Colouring {
  const all = {
    high: shade('hot', 'high risk'),
    medium: shade('warm', 'medium risk'),
    unknown: shade('vague', 'unknown risk'),
    low: shade('cool', 'low risk'),
  };
  const other = shade('plain', 'not source');
  const colouring: Colouring = {
    name: 'risk',
    shades: [...Object.values(all), other],
    of(place) {
      const { file, project } = place;
      if (file) return file.kind === 'source' ? all[file.level] : other;
      return project ? all[project.level] : (sharesOf(colouring, place)[0]?.[0] ?? other);
    },
  };
  return colouring;
}

/** A group looks like most of its source. */
function byTests(): Colouring {
  const all = {
    untested: shade('hot', 'no test reaches it'),
    possible: shade('vague', 'a test may reach it'),
    reached: shade('cool', 'a test reaches it'),
    other: shade('plain', 'nothing to test'),
  };
  const colouring: Colouring = {
    name: 'tests',
    shades: Object.values(all),
    of(place) {
      if (place.file) return all[place.file.coverage];
      const shares = sharesOf(colouring, place).filter(([each]) => each !== all.other);
      return shares.sort((a, b) => b[1] - a[1])[0]?.[0] ?? all.other;
    },
  };
  return colouring;
}

function byChange(places: Places, change: MapChange): Colouring {
  const all = {
    edited: shade('hot', 'edited'),
    reached: shade('warm', 'reached'),
    other: shade('plain', 'no import leads there'),
  };
  const edited = new Set(change.edited);
  const reached = new Set(places.withIds(change.reached.map(([id]) => id)));
  const colouring: Colouring = {
    name: 'change',
    shades: Object.values(all),
    of(place) {
      if (place.file)
        return edited.has(place.path) ? all.edited : reached.has(place) ? all.reached : all.other;
      const first = sharesOf(colouring, place)[0]?.[0] ?? all.other;
      return first === all.other && change.projects.includes(place.project?.name ?? '')
        ? all.reached
        : first;
    },
  };
  return colouring;
}
