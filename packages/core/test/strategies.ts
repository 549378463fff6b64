import { tuning } from '../src/runtime/generate';

const STRATEGIES = {
  interpreted: { warmUp: Infinity },
  'with generated code': { warmUp: 0, generate: true, useCompiled: false },
  'with compiled wiring': { warmUp: 0, generate: false, useCompiled: true },
  'with shared closures': { warmUp: 0, generate: false, useCompiled: false },
};

/** Declares a suite once for each way of resolving. */
export function eachStrategy(suite: () => void) {
  describe.each(Object.entries(STRATEGIES))('%s', (_, settings) => {
    const before = { ...tuning };
    beforeAll(() => void Object.assign(tuning, settings));
    afterAll(() => void Object.assign(tuning, before));
    // If generated code does not compile, the core quietly stops generating, and every result is still right.
    afterEach(() => expect(tuning).toMatchObject(settings));
    suite();
  });
}
