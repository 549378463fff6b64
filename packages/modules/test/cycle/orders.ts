import { Module } from '@tenon/modules';
import { UsersModule } from './users';

@Module({ imports: [UsersModule] })
export class OrdersModule {}
