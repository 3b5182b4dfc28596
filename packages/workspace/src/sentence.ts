import { stripVTControlCharacters } from 'node:util';

const LIMIT = 200;
const SENTENCE_END = /(?<!\b(?:e\.g|i\.e|etc|vs|cf|incl|approx))[.!?](?=\s|$)|[。！？]/gi;

/** The first sentence of a text, on one line, cut at a word if it runs long. */
export function firstSentence(text: string): string | undefined {
  const line = stripVTControlCharacters(text).replace(/\s+/g, ' ').trim();
  const outsideCode = (end: number): boolean => line.slice(0, end).split('`').length % 2 === 1;
  const end = [...line.matchAll(SENTENCE_END)].find(({ index }) => outsideCode(index));
  const sentence = end ? line.slice(0, end.index + 1) : line;
  // The mark of bytes that could not be decoded.
  if (sentence.includes('\uFFFD')) return undefined;
  if (sentence.length <= LIMIT) return sentence || undefined;
  const space = sentence.lastIndexOf(' ', LIMIT);
  const kept = space > 0 ? sentence.slice(0, space) : Array.from(sentence).slice(0, LIMIT).join('');
  return `${kept.replace(/[,;:]$/, '')}…`;
}
