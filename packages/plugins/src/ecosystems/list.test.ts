import { expect, test } from 'vitest';
import { buildsOtherLanguage } from './list';

test('tells the scripts that build code of another language', () => {
  const building = [
    'napi build',
    'go build ./cmd',
    'cmake-js compile',
    './gradlew jar',
    'mvn package',
    'maturin develop',
  ];
  const others = ['tsc -b', 'go vet', 'snapi build'];
  expect([...building, ...others].filter(buildsOtherLanguage)).toEqual(building);
});
