import { Injectable, type CanActivate, type ExecutionContext } from '@nestjs/common';
import type { Request } from 'express';
import { AuthService } from './auth.service';

export interface SignedInRequest extends Request {
  clerk: string;
}

/** Guards stay in NestJS. This one cannot tell that its service is Tenon's. */
@Injectable()
export class AuthGuard implements CanActivate {
  constructor(private readonly auth: AuthService) {}

  canActivate(context: ExecutionContext): boolean {
    const request = context.switchToHttp().getRequest<SignedInRequest>();
    request.clerk = this.auth.clerkOf(request.get('authorization')?.replace(/^Bearer /, '') ?? '');
    return true;
  }
}
