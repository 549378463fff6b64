import { Module } from '@tenon/modules';
import { OrdersModule } from './orders';

@Module({ imports: [OrdersModule] })
export class UsersModule {}
