import { UnauthorizedException } from '@nestjs/common';
import { ConfigService } from '@nestjs/config';
import { JwtService } from '@nestjs/jwt';
import { Injectable } from '@tenon/modules';

/** Tenon builds it, from the services of two NestJS libraries. */
@Injectable()
export class AuthService {
  constructor(
    private readonly jwt: JwtService,
    private readonly config: ConfigService,
  ) {}

  /** A real app keeps a hash of each clerk's password. */
  signIn(clerk: string, password: unknown): string {
    if (password !== this.config.get('CLERK_PASSWORD', 'demo')) throw new UnauthorizedException();
    return this.jwt.sign({ sub: clerk });
  }

  clerkOf(token: string): string {
    try {
      return this.jwt.verify<{ sub: string }>(token).sub;
    } catch {
      throw new UnauthorizedException();
    }
  }
}
