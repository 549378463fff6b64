import type { RequestContext } from '@tenon/express';
import { Injectable, Module, Scope } from '@tenon/modules';
import { Refusal } from '../refusal';

/** Who is asking. A real app would check a session here, and not believe a header. */
@Injectable({ scope: Scope.REQUEST })
export class CurrentMember {
  constructor(private readonly context: RequestContext) {}

  get name(): string {
    const name = this.context.req.get('x-member');
    if (!name) throw new Refusal(401, 'Say who you are in the x-member header.');
    return name;
  }
}

@Module({ providers: [CurrentMember], exports: [CurrentMember] })
export class MembersModule {}
