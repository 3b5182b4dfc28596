import type { Language } from './language';
import { unplaced } from './unplaced';

/** The ecosystems besides JavaScript. */
export const LANGUAGES: Language[] = [unplaced];

const ENDING = new RegExp(`\\.(${LANGUAGES.flatMap(({ endings }) => endings).join('|')})$`);

/** Source code that we do not parse. */
export function isOtherLanguage(path: string): boolean {
  return ENDING.test(path);
}
