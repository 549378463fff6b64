import { token } from '@tenon/core';
import { Inject, Named, Optional, PropertyInject } from '@tenon/decorators';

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
