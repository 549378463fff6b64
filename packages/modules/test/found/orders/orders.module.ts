import { Module, discover } from '@tenon/modules';
import { MailModule } from '../mail/mail.module';

@Module({ imports: [MailModule], providers: [discover()] })
export class OrdersModule {}
