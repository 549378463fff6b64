import { Container, token, type Lazy } from '@tenon/core';
import { Inject, Injectable, Named, Optional, PropertyInject } from '@tenon/decorators';
import { thrown } from '../support';

interface Logger {
  level: string;
}
interface Metrics {
  count: number;
}
const URL = token<string>('url');

@Injectable({ lifetime: 'singleton' })
class Service {
  @PropertyInject() property!: Logger;
  constructor(
    readonly plain: Logger,
    @Named('audit') readonly audit: Lazy<Logger>,
    @Inject(URL) readonly url: string,
    @Inject('title') readonly title: string,
    @Inject(() => Later) readonly later: object,
    @Optional() readonly metrics: Metrics,
    @Inject('absent') readonly absent?: string,
  ) {}
}
class Later {}

function services() {
  const container = new Container();
  container.register<Logger>().toValue({ level: 'info' });
  container.register<Logger>().toValue({ level: 'audit' }).named('audit');
  container.register(URL).toValue('shop.db');
  container.register(token.for<string>('title')).toValue('Shop');
  container.register(Later);
  return container;
}

describe('under the compiler, legacy decorators', () => {
  it('refine the types of parameters and properties, in subclasses too', () => {
    class Heir extends Service {}
    const container = services();
    container.register(Heir);
    container.verify();
    const { audit, ...rest } = container.get(Heir);
    const info = { level: 'info' };
    expect(rest).toStrictEqual({
      property: info,
      plain: info,
      url: 'shop.db',
      title: 'Shop',
      later: new Later(),
      metrics: undefined,
      absent: undefined,
    });
    expect(audit.value.level).toBe('audit');
    expect(container.get(Heir)).toBe(container.get(Heir));
  });

  it("do not pass a base's marks on to a subclass's own constructor", () => {
    class Base {
      constructor(@Named('audit') readonly logger: Logger) {}
    }
    class Heir extends Base {
      constructor(logger: Logger) {
        super(logger);
      }
    }
    expect([services().create(Base), services().create(Heir)].map(({ logger }) => logger.level)).toEqual([
      'audit',
      'info',
    ]);
  });

  it('have a private property refused, unless it is allowed', () => {
    class Refused {
      // @ts-expect-error -- the decorator's type refuses it first
      @PropertyInject() private logger!: Logger;
    }
    class Allowed {
      @PropertyInject({ allowPrivate: true }) private logger!: Logger;
    }
    expect(thrown(() => services().create(Refused)).code).toBe('inaccessible-property');
    expect(services().create(Allowed)).toHaveProperty('logger.level', 'info');
  });
});
