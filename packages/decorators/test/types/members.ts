import { all, token } from '@tenon/core';
import { Inject, Injectable, PropertyInject } from '@tenon/decorators';

class Vault {
  open(): void {}
}
const PORT = token<number>('port');

export class Accepted<T> {
  @PropertyInject() plain!: Vault;
  @PropertyInject() generic!: T;
  @PropertyInject(PORT) wider?: number | string;
  @Inject('any') untyped!: Vault;
  @Inject(() => Vault) later!: Vault;
  @PropertyInject({ allowPrivate: true }) private hidden!: Vault;
  @PropertyInject(Vault, { allowPrivate: true }) protected readonly fixed!: Vault;
  @PropertyInject() set setter(_vault: Vault) {}
}

export class Refused {
  // @ts-expect-error -- private
  @PropertyInject() private hidden!: Vault;
  // @ts-expect-error -- protected
  @PropertyInject() protected guarded!: Vault;
  // @ts-expect-error -- read-only
  @PropertyInject() readonly fixed!: Vault;
  // @ts-expect-error -- static, which nothing admits
  @PropertyInject({ allowPrivate: true }) static shared: Vault;
  // @ts-expect-error -- the key gives a number
  @PropertyInject(PORT) url!: string;
  // @ts-expect-error -- likewise
  @Inject(PORT) vault!: Vault;
  // @ts-expect-error -- no setter
  @PropertyInject({ allowPrivate: true }) get computed(): Vault {
    return this.fixed;
  }
}

@Injectable({ lifetime: 'scoped', deps: [PORT, all(Vault)] })
export class Listed {
  constructor(_port: number, ..._vaults: Vault[]) {}
}

// @ts-expect-error -- the list is in the wrong order
@Injectable({ deps: [Vault, PORT] })
export class Swapped {
  constructor(_port: number, _vault: Vault) {}
}

// @ts-expect-error -- the list is too short
@Injectable({ deps: [] })
export class Short {
  constructor(_port: number) {}
}

// @ts-expect-error -- no such lifetime
@Injectable({ lifetime: 'request' })
export class Misspelt {}
