import { Module, discover } from '@tenon/modules';
import { MailModule } from './mail/mail.module';
import { OrdersModule } from './orders/orders.module';

@Module({ imports: [MailModule, OrdersModule], providers: [discover()] })
export class AppModule {}
