import { randomUUID } from 'node:crypto';
import { ConfigModule } from '@nestjs/config';
import { JwtModule } from '@nestjs/jwt';
import { TypeOrmModule } from '@nestjs/typeorm';
import { Module } from '@tenon/modules';
import { TenonModule } from '@tenon/nestjs';
import { AuthModule } from './auth/auth.module';
import { AuthService } from './auth/auth.service';
import { BillingModule } from './billing/billing.module';
import { BillingService } from './billing/billing.service';
import { Invoice } from './billing/invoice.entity';
import { CustomersModule } from './customers/customers.module';

/** All that has moved. The next module to move joins this list. */
@Module({ imports: [AuthModule, BillingModule] })
class MovedModule {}

/** What NestJS modules import in place of those. `tenon check src/bridge.ts` checks Tenon's side. */
export default TenonModule.forRoot({
  module: MovedModule,
  imports: [
    ConfigModule.forRoot(),
    // A real app reads its secret from the configuration. With this one, a restart signs everybody out.
    JwtModule.register({ secret: randomUUID(), signOptions: { expiresIn: '1h' } }),
    TypeOrmModule.forFeature([Invoice]),
    CustomersModule,
  ],
  exports: [AuthService, BillingService],
});
