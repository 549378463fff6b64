import { keyOf } from '@tenon/core';
import { Module, discover } from '@tenon/modules';
import type { Mailer } from './mailers';

@Module({ providers: [discover()], exports: [keyOf<Mailer>()] })
export class MailModule {}
