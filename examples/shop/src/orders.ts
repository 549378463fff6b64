import { Injectable, Optional, PropertyInject } from '@tenon/decorators';
import type { CreditCheck } from './credit';
import type { Discount } from './discount';
import { Refusal } from './errors';
import type { Logger } from './logger';
import type { Products } from './products';
import type { UnitOfWork } from './unit-of-work';

export interface Line {
  readonly sku: string;
  readonly quantity: number;
}

export interface NewOrder {
  readonly customer: string;
  readonly lines: readonly Line[];
}

export interface Order extends NewOrder {
  readonly id: number;
  readonly cents: number;
}

@Injectable()
export class OrderService {
  @PropertyInject() logger!: Logger;

  constructor(
    private readonly work: UnitOfWork,
    private readonly products: Products,
    private readonly credit: CreditCheck,
    @Optional() private readonly discount?: Discount,
  ) {}

  /** If this throws at any step, the stock that it has taken goes back. */
  async place({ customer, lines }: NewOrder): Promise<Order> {
    let cents = 0;
    for (const { sku, quantity } of lines) cents += await this.products.take(sku, quantity);
    if (this.discount) cents = this.discount.apply(cents);
    if (!(await this.credit.approves(customer, cents))) throw new Refusal(402, 'The order is over the credit limit.');

    const id = await this.work.write((db) => {
      const order = db.prepare('INSERT INTO orders (customer, cents) VALUES (?, ?)').run(customer, cents);
      const addLine = db.prepare('INSERT INTO order_lines VALUES (?, ?, ?)');
      for (const { sku, quantity } of lines) addLine.run(order.lastInsertRowid, sku, quantity);
      return Number(order.lastInsertRowid);
    });
    this.logger.log('order written', { id, cents });
    return this.find(id);
  }

  find(id: number): Order {
    return this.work.read((db) => {
      const order = db.prepare<[number], Omit<Order, 'lines'>>('SELECT * FROM orders WHERE id = ?').get(id);
      if (!order) throw new Refusal(404, 'There is no such order.');
      const lines = db.prepare<[number], Line>('SELECT sku, quantity FROM order_lines WHERE order_id = ?').all(id);
      return { ...order, lines };
    });
  }
}
