import { expect, test } from 'vitest';
import { signaturesIn } from './pack-signatures';

test.each([
  [
    'public class Url {\n    private int a;\n    public Url with(String key,\n        int value) {\n        return this;\n    }\n}',
    'public class Url\n    public Url with(String key, int value)',
  ],
  ['func (s *Server) Stop() error {\n}\nfunc helper() {\n}', 'func (s *Server) Stop() error'],
  [
    'class A:\n    def _hid(self):\n    def run(self, n):\n        pass',
    'class A:\n    def run(self, n):',
  ],
  ['int format(int);', 'format'],
])('the outline of %j', (text, outline) => {
  expect(signaturesIn(text, ['format'])).toBe(outline);
});
