import { BadRequestException, Body, Controller, Post } from '@nestjs/common';
import { AuthService } from './auth.service';

@Controller('tokens')
export class AuthController {
  constructor(private readonly auth: AuthService) {}

  @Post()
  signIn(@Body('clerk') clerk: unknown, @Body('password') password: unknown): string {
    if (typeof clerk !== 'string') throw new BadRequestException('Send a clerk and a password.');
    return this.auth.signIn(clerk, password);
  }
}
