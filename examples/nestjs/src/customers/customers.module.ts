import { Injectable, Module, NotFoundException } from '@nestjs/common';

export interface Customer {
  readonly name: string;
  readonly country: string;
}

@Injectable()
export class Customers {
  private readonly byId = new Map<string, Customer>([
    ['ada', { name: 'Ada', country: 'GB' }],
    ['emmy', { name: 'Emmy', country: 'DE' }],
  ]);

  find(id: string): Customer {
    const customer = this.byId.get(id);
    if (!customer) throw new NotFoundException('The customers are ada and emmy.');
    return customer;
  }
}

@Module({ providers: [Customers], exports: [Customers] })
export class CustomersModule {}
