// The code blocks of a released manual compile, run and print what they did. An error keeps its code, not its words.
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { parsePage } from '../../docs/test/pages';
import { checkSamples, samplesOf, type Sample } from '../../docs/test/samples';

const releases = join(__dirname, 'fixtures');

const samples = readdirSync(releases).flatMap((release) =>
  readdirSync(join(releases, release, 'samples')).flatMap((name) => {
    const text = readFileSync(join(releases, release, 'samples', name), 'utf8');
    return samplesOf(parsePage(`${release}/samples/${name}`, text));
  }),
);
for (const sample of samples) sample.throwsCode = /^([a-z-]+): /m.exec(sample.throws ?? '')?.[1];

let faults: Map<Sample, string>;
beforeAll(async () => {
  faults = await checkSamples(samples);
}, 480_000);

test.each(samples)('the released sample at $where works unchanged', (sample) => {
  expect(faults.get(sample)).toBeUndefined();
});
