import { token } from '@tenon/core';
import { Inject, Named, Optional, PropertyInject, Provides } from '@tenon/decorators';

const PORT = token<number>('port');

export class Server {
  constructor(
    @Inject(PORT) @Named('admin') readonly port: number,
    // @ts-expect-error -- the key gives a number
    @Inject(PORT) readonly host: string,
    // @ts-expect-error -- not for parameters
    @PropertyInject() readonly other: number,
    @Inject(PORT) @Optional() readonly spare?: number,
  ) {}
}

export class Servers {
  @Provides({ lifetime: 'singleton' })
  static main(
    @Inject(PORT) @Named('admin') port: number,
    // @ts-expect-error -- the key gives a number
    @Inject(PORT) host: string,
  ): URL {
    return new URL(`http://${host}:${port}`);
  }
}
