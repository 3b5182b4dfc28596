import { forgetTracked } from './cache-folder';
import { forgetTextLinks } from './links';
import { forgetNames } from './printable';

/** Drops what this process has learnt from listing files, which a branch switch can make untrue. */
export function forgetListings(): void {
  forgetTracked();
  forgetTextLinks();
  forgetNames();
}
