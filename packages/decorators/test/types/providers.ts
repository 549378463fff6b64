import { Container, keyOf, token } from '@tenon/core';
import { Decorates, Injectable, Named, OnActivate, Provides } from '@tenon/decorators';

interface Reader {
  read(): string;
}
class Pool {
  end(): void {}
}
const PORT = token<number>('port');
const READER = token<Reader>('reader');

@Named('disk')
@Injectable({
  lifetime: 'scoped',
  tag: 'request',
  as: [keyOf<Reader>(), READER, 'reader'],
  deps: [PORT],
  onDispose: (disk) => disk.close(),
  suppress: { 'captive-transient': 'it has no state' },
  primary: true,
  profile: ['test', 'development'],
  order: 1,
})
export class Disk implements Reader {
  constructor(_port: number) {}
  read = () => '';
  close(): void {}
}

@Injectable({ as: [], onDispose: (box) => box.empty() })
export class Box<T> {
  private constructor(readonly content: T) {}
  empty(): void {}
}

// @ts-expect-error -- it is no Reader
@Injectable({ as: [READER] })
export class NoReader {}

// @ts-expect-error -- it has no such method
@Injectable({ onDispose: (it) => it.close() })
export class NoClose {}

// @ts-expect-error -- the list does not suit the constructor
@Injectable({ as: [], deps: [READER] })
export class WrongList {
  constructor(_port: number) {}
}

// @ts-expect-error -- an error cannot be suppressed
@Injectable({ suppress: { cycle: 'no' } })
export class Suppressing {}

// @ts-expect-error -- a decorator provides no key
@Decorates({ primary: true })
export class Wrapper {}

@Injectable()
export class Accepted {
  @Provides({ lifetime: 'singleton', onDispose: (pool) => pool.end() })
  @Named('replica')
  static async replica(_port: number): Promise<Pool> {
    return new Pool();
  }
  @Provides({ lifetime: 'scoped', as: [PORT], deps: [READER] })
  private port(reader: Reader) {
    return reader.read().length;
  }
  @Provides({ lifetime: 'transient' })
  list<T>(): Box<T> | null {
    return null;
  }
  @OnActivate() private async open(_tries = 3) {}
  @OnActivate() protected check(): void {}
}

export class Refused {
  // @ts-expect-error -- no lifetime
  @Provides({}) static pool(): Pool {
    return new Pool();
  }
  // @ts-expect-error -- a pool has no such method
  @Provides({ lifetime: 'singleton', onDispose: (pool) => pool.close() }) static closed(): Pool {
    return new Pool();
  }
  // @ts-expect-error -- it returns nothing
  @Provides({ lifetime: 'singleton' }) static async nothing(): Promise<void> {}
  // @ts-expect-error -- the key is of a number
  @Provides({ lifetime: 'singleton', as: [PORT] }) static url(): string {
    return '';
  }
  // @ts-expect-error -- the list does not suit the parameters
  @Provides({ lifetime: 'singleton', deps: [READER] }) static listed(_port: number): Pool {
    return new Pool();
  }
  // @ts-expect-error -- not a method
  @Provides({ lifetime: 'singleton' }) field = new Pool();
  // @ts-expect-error -- static
  @OnActivate() static open(): void {}
  // @ts-expect-error -- nothing would be passed
  @OnActivate() load(_pool: Pool): void {}
  // @ts-expect-error -- not a method
  @OnActivate() ready = () => {};
}

class Invite {
  constructor(_deps: { reader: Reader; days: number }, _url: URL) {}
}
const container = new Container();
container.register(Invite).withArguments({ days: 3, reader: READER, url: new URL('') });
// @ts-expect-error -- the member is a number
container.register(Invite).withArguments({ days: '3' });
// @ts-expect-error -- a string is neither a parameter's type, nor that of a member "url"
container.register(Invite).withArguments({ url: '' });
