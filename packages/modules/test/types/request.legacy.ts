import type { Scope } from '@tenon/core';
import { REQUEST } from '@tenon/express';
import { Inject, Injectable, PropertyInject, ProviderScope } from '@tenon/modules';
import type { Request } from 'express';

interface SignedIn extends Request {
  user: { name: string };
}

const scope: ProviderScope = ProviderScope.REQUEST;

@Injectable({ scope })
export class Visitor {
  @Inject(REQUEST) later!: SignedIn;
  @PropertyInject({ allowPrivate: true }) private readonly scope!: Scope;

  constructor(
    @Inject(REQUEST) readonly plain: Request,
    @Inject(REQUEST) readonly signedIn: SignedIn,
    @Inject(REQUEST) readonly joined: Request & { tenant: string },
    @Inject(REQUEST) readonly part: Pick<Request, 'headers'>,
    @Inject(REQUEST) readonly anything: unknown,
    // @ts-expect-error A string is neither a request nor a part of one.
    @Inject(REQUEST) readonly text: string,
    @Inject(REQUEST) readonly optional?: SignedIn,
  ) {}
}
