import { Controller, Get, Post } from '@tenon/express';
import { json, type Request, type Response } from 'express';
import { Refusal } from '../refusal';
import type { Loan, Loans } from './loans';

/** It holds a request-scoped provider, so each request gets its own. */
@Controller('/loans')
export class LoansController {
  constructor(private readonly loans: Loans) {}

  @Get()
  list(): Loan[] {
    return this.loans.mine();
  }

  @Post('/', json())
  borrow(req: Request, res: Response): Loan {
    const book: unknown = req.body?.book;
    if (typeof book !== 'string') throw new Refusal(400, 'Send JSON such as {"book":"emma"}.');
    res.status(201);
    return this.loans.borrow(book);
  }
}
