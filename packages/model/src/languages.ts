/** The language of a source file, by its ending. */

const ENDINGS = {
  rust: 'rs',
  go: 'go',
  python: 'py pyi',
  java: 'java',
  kotlin: 'kt',
  scala: 'scala',
  groovy: 'groovy',
  csharp: 'cs',
  fsharp: 'fs',
  visualbasic: 'vb',
  dart: 'dart',
  c: 'c h',
  cpp: 'cc cpp cxx hh hpp hxx',
  cuda: 'cu cuh',
  ruby: 'rb',
  php: 'php',
  swift: 'swift',
  elixir: 'ex exs',
  erlang: 'erl',
  haskell: 'hs',
  clojure: 'clj cljs',
  lua: 'lua',
  zig: 'zig',
  elm: 'elm',
  rescript: 'res',
  coffeescript: 'coffee',
  marko: 'marko',
};

const LANGUAGES = new Map(
  Object.entries(ENDINGS).flatMap(([language, endings]) =>
    endings.split(' ').map((ending) => [ending, language] as const),
  ),
);

const TITLES: Record<string, string> = {
  csharp: 'C#',
  fsharp: 'F#',
  cpp: 'C++',
  visualbasic: 'Visual Basic',
  php: 'PHP',
  javascript: 'JavaScript',
  typescript: 'TypeScript',
  cuda: 'CUDA',
};

export function otherLanguageOf(path: string): string | undefined {
  return LANGUAGES.get(path.slice(path.lastIndexOf('.') + 1 || path.length));
}

/** Source code whose imports we do not follow. */
export function isOtherLanguage(path: string): boolean {
  return otherLanguageOf(path) !== undefined;
}

export function sourceLanguageOf(path: string): string | undefined {
  if (/\.([cm]?ts|tsx|gts)$/.test(path)) return 'typescript';
  return /\.([cm]?js|jsx|gjs)$/.test(path) ? 'javascript' : otherLanguageOf(path);
}

export function languageTitle(language: string): string {
  return TITLES[language] ?? language.charAt(0).toUpperCase() + language.slice(1);
}
