/** A document before its template: Markdown in parts, which can be cut to a size. */

export interface Section {
  heading: string;
  /** List items without their dash, most important first. */
  items: string[];
  /** Markdown that stands before or after the list. */
  before?: string | undefined;
  after?: string | undefined;
  /** Its share of the space when not everything fits; 1 if not given. */
  weight?: number;
  /** Narrower views of it, for templates that name their headings. */
  parts?: () => Section[];
}

export interface Page {
  title: string;
  intro: string;
  sections: Section[];
}

export function sizeOf(text: string): number {
  return Buffer.byteLength(text);
}

/**
 * Cuts sections to fit a number of bytes. Short sections stay whole, and the long ones share what
 * is left by weight.
 * @param more the last item of a section that was cut.
 */
export function fit(sections: Section[], bytes: number, more: string): Section[] {
  const itemSize = (item: string): number => sizeOf(item) + '- \n'.length;
  const sizes = new Map(
    sections.map((s) => [s, s.items.reduce((sum, item) => sum + itemSize(item), 0)]),
  );
  const need = (section: Section): number => (sizes.get(section) ?? 0) / (section.weight ?? 1);

  let left = bytes - sections.reduce((sum, s) => sum + sizeOf(`## ${s.heading}\n\n\n`), 0);
  let weights = sections.reduce((sum, { weight = 1 }) => sum + weight, 0);
  const fitted = new Map<Section, Section>();
  for (const section of sections.toSorted((a, b) => need(a) - need(b))) {
    const { items, weight = 1 } = section;
    const share = Math.floor((left * weight) / weights);
    weights -= weight;
    const size = sizes.get(section) ?? 0;
    // A cut section uses up its whole share, so that a longer line in it moves no other's end.
    left -= Math.min(size, share);
    if (size <= share) continue;

    let room = share - itemSize(more);
    const kept = items.findIndex((item) => (room -= itemSize(item)) < 0);
    fitted.set(section, {
      ...section,
      items: [...items.slice(0, kept), more],
    });
  }
  return sections.map((section) => fitted.get(section) ?? section);
}

/** What an `AGENTS.md` page may hold, with room left for headings, markers and the closing line. */
export const AGENTS_BYTES = { project: 2500 - 223, root: 4000 - 352 };
const LIST_LIMITS = [8, 6, 4, 3, 2, 1];

/** The page with the longest lists that fits. */
export function within(
  bytes: number,
  pageWith: (limit: number) => Page,
  limits = LIST_LIMITS,
): Page {
  const [limit = 1, ...smaller] = limits;
  const page = pageWith(limit);
  const size = sizeOf(
    [
      page.title,
      page.intro,
      ...page.sections.flatMap(({ before, items }) => (before ? [before, ...items] : items)),
    ].join('\n- '),
  );
  return size <= bytes || smaller.length === 0 ? page : within(bytes, pageWith, smaller);
}

export function bodyOf({ before, items, after }: Section): string {
  return [before, items.map((item) => `- ${item}`).join('\n'), after].filter(Boolean).join('\n\n');
}
