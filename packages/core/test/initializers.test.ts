import { Container } from '@tenon/core';
import { eachStrategy } from './strategies';

interface Auditable {
  audits: number;
}
interface Mailer {}
class AuditedMailer implements Mailer, Auditable {
  audits = 0;
}
class PlainMailer implements Mailer {
  audits = 0;
}

function audited() {
  const container = new Container();
  container.initialize<Auditable>((instance) => void instance.audits++);
  return container;
}

eachStrategy(() => {
  describe('an initializer, on what a factory makes for another key,', () => {
    test('runs if the class of the instance declares its type', async () => {
      const container = audited();
      container.register<Mailer>().toFactory(() => new AuditedMailer());
      container.append<Mailer>().toAsyncFactory(async () => new AuditedMailer());
      expect(container.get<Mailer>()).toEqual({ audits: 1 });
      expect(await container.getAsync<Mailer[]>()).toEqual([{ audits: 1 }]);
    });

    test('does not run on another class, a plain object or a primitive', () => {
      const results = [new PlainMailer(), { audits: 0 }, Object.create(null), 'text'];
      const container = audited();
      for (const result of results) container.append<Mailer>().toFactory(() => result);
      expect(container.getAll<Mailer>()).toEqual([{ audits: 0 }, { audits: 0 }, {}, 'text']);
    });

    test('does not run again on a service that the factory hands on', () => {
      const container = audited();
      container.register(AuditedMailer).singleton();
      container.register<Mailer>().toFactory((mailer: AuditedMailer) => mailer);
      container.get<Mailer>();
      expect(container.get<Mailer>()).toEqual({ audits: 1 });
    });
  });
});
