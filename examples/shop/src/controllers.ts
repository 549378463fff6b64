import { Controller, Get, Post } from '@tenon/express';
import express, { type NextFunction, type Request, type Response } from 'express';
import { Refusal } from './errors';
import type { Line, Order, OrderService } from './orders';
import type { Product, Products } from './products';

function isLine(line: Partial<Line> | null): boolean {
  return typeof line?.sku === 'string' && Number.isSafeInteger(line.quantity) && line.quantity! > 0;
}

function validateOrder(req: Request, _res: Response, next: NextFunction): void {
  const { customer, lines } = req.body ?? {};
  if (typeof customer === 'string' && customer && Array.isArray(lines) && lines.length && lines.every(isLine)) next();
  else next(new Refusal(400, 'Send JSON with a customer, and with lines that each have a sku and a whole quantity.'));
}

@Controller('/products')
export class ProductsController {
  constructor(private readonly products: Products) {}

  @Get()
  list(): Product[] {
    return this.products.all();
  }
}

@Controller('/orders')
export class OrdersController {
  constructor(private readonly orders: OrderService) {}

  @Post('/', express.json(), validateOrder)
  async place(req: Request, res: Response): Promise<Order> {
    const order = await this.orders.place(req.body);
    res.status(201);
    // The transaction is committed between this return and the response.
    return order;
  }

  @Get('/:id')
  find(req: Request<{ id: string }>): Order {
    return this.orders.find(Number(req.params.id));
  }
}
