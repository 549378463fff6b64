import { UnauthorizedException } from '@nestjs/common';
import { ConfigService } from '@nestjs/config';
import { JwtModule } from '@nestjs/jwt';
import { Test } from '@nestjs/testing';
import { AuthService } from './auth.service';

// This test is as it was before the service moved: NestJS builds the service.
describe('AuthService', () => {
  let auth: AuthService;

  beforeEach(async () => {
    const module = await Test.createTestingModule({
      imports: [JwtModule.register({ secret: 'test' })],
      providers: [AuthService, { provide: ConfigService, useValue: new ConfigService({ CLERK_PASSWORD: 'open' }) }],
    }).compile();
    auth = module.get(AuthService);
  });

  it('knows the clerk of a token that it has signed', () => {
    expect(auth.clerkOf(auth.signIn('Bob', 'open'))).toBe('Bob');
  });

  it('refuses a wrong password and a forged token', () => {
    expect(() => auth.signIn('Bob', 'demo')).toThrow(UnauthorizedException);
    expect(() => auth.clerkOf('forged')).toThrow(UnauthorizedException);
  });
});
