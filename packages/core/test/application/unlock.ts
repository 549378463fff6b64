import type { Named, TypeOf } from '@tenon/core';
import type { Keys } from './gateway';

export class Unlock {
  constructor(
    readonly spare: Named<Keys, 'spare'>,
    readonly type: TypeOf<Keys>,
  ) {}
}
