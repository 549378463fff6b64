import { parsePage, readPages } from './pages';
import { checkSamples, isQuoted, readQuoted, type Sample, samplesOf } from './samples';

const pages = readPages();
const samples = pages.flatMap(samplesOf);

const pageOf = (...blocks: [info: string, text: string][]) =>
  parsePage('page.md', blocks.map(([info, text]) => `\`\`\`${info}\n${text}\n\`\`\`\n`).join(''));

// These show that the check can fail. They join the one batch, since a compiler run of their own would double its cost.
const controls = samplesOf(
  pageOf(
    ['ts file=one.ts', 'export const one = 1;'],
    ['ts', "import { one } from './one.js';\nconsole.log(one);"],
    ['text output', '1'],
    ['ts continue', "console.log(one + 1, 'at', Date.now());"],
    ['text output', '2 at …'],
    ['ts', 'const text: string = 1;'],
    ['ts', "console.log('left');"],
    ['text output', 'right'],
    ['js', "throw new Error('Boom');"],
    ['text throws', 'Boom'],
    ['js', "throw new Error('Boom');"],
    ['js', ''],
    ['text throws', 'Boom'],
  ),
);

describe('a sample', () => {
  let faults: Map<Sample, string>;
  beforeAll(async () => {
    faults = await checkSamples([...samples, ...controls]);
  }, 480_000);

  for (const sample of samples) {
    test(`at ${sample.where} compiles, runs and prints what the page says`, () => {
      if (faults.has(sample)) throw new Error(faults.get(sample));
    });
  }

  test('fails on a type error, a wrong output, an unexpected error or a missing one', () => {
    expect(controls.map((sample) => faults.get(sample))).toEqual([
      undefined,
      undefined,
      undefined,
      expect.stringMatching(/^page.md:18.*TS2322/),
      'It printed:\nleft\n',
      undefined,
      expect.stringMatching(/^It failed:.*Boom/s),
      'It did not throw.',
    ]);
  });
});

describe('a quoted block', () => {
  for (const block of pages.flatMap((page) => page.blocks).filter(({ from }) => from)) {
    test(`at ${block.where} stands in ${block.from}`, () => {
      if (!isQuoted(block.text, readQuoted(block))) throw new Error(`The file holds:\n${readQuoted(block)}`);
    });
  }

  test('may leave lines out only where it says so', () => {
    expect(isQuoted('a\n// …\nc', '  a\n  b\n  c')).toBe(true);
    expect(isQuoted('a\nc', '  a\n  b\n  c')).toBe(false);
  });
});

test('no block can go unchecked', () => {
  expect(() => samplesOf(pageOf(['ts skip', '']))).toThrow('"skip" means nothing');
  expect(() => samplesOf(pageOf(['json', '{}']))).toThrow('name the tested file');
});
