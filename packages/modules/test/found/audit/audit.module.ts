import { Injectable, Module, discover } from '@tenon/modules';

@Injectable()
export class Audit {}

@Module({ providers: [discover()] })
export class AuditModule {}
