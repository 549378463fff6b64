/** Faults of the kinds that the random programs look for, each in its smallest form. */
import { Container, factory, owned, token } from '@tenon/core';
import { eachStrategy } from '../strategies';
import { gate, rejected, thrown, tick } from '../support';

const [Consumer, Tagged] = [token<object>('Consumer'), token<object>('Tagged')];

eachStrategy(() => {
  describe('when an Owned fails half-way', () => {
    const [Part, Whole] = [token<any>('Part'), token<object>('Whole')];
    function failing() {
      const container = new Container();
      container.register(Whole).toFactory(() => JSON.parse('{'), [Part]);
      return container;
    }

    test('its scope is closed, so that nothing more is built there with nobody to dispose it', () => {
      const Later = token<object>('Later');
      let later!: () => object;
      const container = failing();
      container.register(Later).toFactory(() => ({ dispose() {} }));
      container.register(Part).toFactory((given) => [(later = given)], [factory(Later)]);
      thrown(() => container.createScope().get(owned(Whole)));
      expect(thrown(later).code).toBe('scope-disposed');
    });

    test("its holder's scope waits for the clean-up before it disposes what that needs, and reports its errors", async () => {
      const Connection = token<object>('Connection');
      const flush = gate();
      const log: string[] = [];
      const container = failing();
      container.register(Connection).toFactory(() => ({ dispose: () => log.push('connection') })).scoped('job'); // prettier-ignore
      container.register(Part).toFactory(() => ({ dispose: () => flush.opened }), [Connection]);
      const scope = container.createScope({ tag: 'job' });
      thrown(() => scope.get(owned(Whole)));

      const disposal = rejected(scope.dispose());
      await tick();
      expect(log).toEqual([]);
      flush.fail('lost');
      expect((await disposal).errors).toEqual(['lost']);
      expect(log).toEqual(['connection']);
    });
  });
});

test.each([
  ['an Owned', (container: Container) => container.createScope().getAsync(owned(Consumer))],
  ['an outer scope', (container: Container) => container.createScope({ tag: 'job' }).createScope().getAsync(Tagged)],
])(
  'what is finished in %s while the container closes is still disposed before its dependencies',
  async (_, resolve) => {
    const Connection = token<object>('Connection');
    const [ready, flush] = [gate(), gate()];
    const log: string[] = [];
    const container = new Container();
    const consume = () => ready.opened.then(() => ({ dispose: () => flush.opened.then(() => log.push('consumer')) }));
    container.register(Connection).toFactory(() => ({ dispose: () => log.push('connection') }));
    container.register(Consumer).toAsyncFactory(consume, [Connection]);
    container.register(Tagged).toAsyncFactory(consume, [Connection]).scoped('job');

    const refusal = rejected(resolve(container));
    const disposal = container.dispose();
    ready.open();
    await tick();
    flush.open();
    await disposal;
    expect([(await refusal).code, log]).toEqual(['scope-disposed', ['consumer', 'connection']]);
  },
);
