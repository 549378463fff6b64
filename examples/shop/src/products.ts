import { Injectable } from '@tenon/decorators';
import { Refusal } from './errors';
import type { UnitOfWork } from './unit-of-work';

export interface Product {
  readonly sku: string;
  readonly name: string;
  readonly cents: number;
  readonly stock: number;
}

@Injectable()
export class Products {
  constructor(private readonly work: UnitOfWork) {}

  all(): Product[] {
    return this.work.read((db) => db.prepare<[], Product>('SELECT * FROM products ORDER BY sku').all());
  }

  /** Takes items out of stock, and gives their price. */
  take(sku: string, quantity: number): Promise<number> {
    return this.work.write((db) => {
      const product = db.prepare<[string], Product>('SELECT * FROM products WHERE sku = ?').get(sku);
      if (!product) throw new Refusal(422, `There is no product "${sku}".`);
      if (product.stock < quantity) throw new Refusal(409, `Only ${product.stock} of "${sku}" are in stock.`);
      db.prepare('UPDATE products SET stock = stock - ? WHERE sku = ?').run(quantity, sku);
      return product.cents * quantity;
    });
  }
}
