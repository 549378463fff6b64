/** Where `scan()` looks for classes in what it is given, and what it takes for one. */
import { Container } from '@tenon/core';
import { messageOf } from './support';

class Csv {}
class Pdf {}
const plain = (source: string) => new Function(`return ${source}`)();
const namespace = (exports: object) => Object.defineProperty({ ...exports }, Symbol.toStringTag, { value: 'Module' });
const commonJs = (exports: object) => Object.defineProperty({ ...exports }, '__esModule', { value: true });
const looped: Record<string, unknown> = namespace({ Csv });
looped.self = looped;

test.each<[string, object, string[]]>([
  ['nested arrays, each class once', [[Csv], [[Pdf, Csv]]], ['Csv', 'Pdf']],
  ['a namespace within a namespace', namespace({ Csv, more: namespace({ Pdf }) }), ['Csv', 'Pdf']],
  ['CommonJS exports within a namespace', namespace({ more: commonJs({ Pdf }) }), ['Pdf']],
  ['a namespace that exports itself', looped, ['Csv']],
  ['no object or array that a namespace exports', namespace({ Csv, byName: { Pdf }, list: [Pdf] }), ['Csv']],
  ['the modules of a glob, one level deep', { './csv.ts': { Csv, byName: { Pdf } }, list: [Pdf] }, ['Csv']],
  ['no other kind of export', namespace({ Csv, none: null, text: 'a', later: Promise.resolve(Pdf) }), ['Csv']],
  ['a class that was not compiled', namespace({ Xml: plain('class Xml {}') }), ['Xml']],
  [
    'a function only if it has methods',
    namespace({ helper: plain('function helper() {}'), Legacy: withMethod() }),
    ['Legacy'],
  ],
  ['any function that is listed', [plain('function Old() {}')], ['Old']],
])('it finds %s', (_, source, names) => {
  const container = new Container();
  container.scan(source as never).asSelf();
  expect(container.inspect().nodes.map(({ name }) => name)).toEqual(names);
});

function withMethod() {
  const Legacy = plain('function Legacy() {}');
  Legacy.prototype.render = () => '';
  return Legacy;
}

test.each<[string, (container: Container) => unknown]>([
  ['an import that was not awaited', (container) => container.scan(Promise.resolve({}) as never)],
  ['an element from an import cycle', (container) => container.scan([Csv, undefined])],
  ['null', (container) => container.scan(null as never)],
  ['a filter that is no function', (container) => container.scan([Csv]).where(true as never)],
  ['an exception that is no class', (container) => container.scan([Csv]).except('Csv' as never)],
  ['two lifetimes', (container) => container.scan([Csv]).scoped().singleton()],
])('it refuses %s', (_, scan) => {
  expect(messageOf(() => scan(new Container()))).toMatchSnapshot();
});
