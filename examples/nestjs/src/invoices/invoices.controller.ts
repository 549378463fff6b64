import {
  BadRequestException,
  Body,
  Controller,
  Get,
  Injectable,
  ParseIntPipe,
  Post,
  UseGuards,
  type CanActivate,
  type ExecutionContext,
} from '@nestjs/common';
import type { Request } from 'express';
import { Billing } from '../billing/billing';
import { Ledger, type Invoice } from '../billing/ledger';

/** A real app would check a session here, and not believe a header. */
@Injectable()
class ClerkGuard implements CanActivate {
  canActivate(context: ExecutionContext): boolean {
    return Boolean(context.switchToHttp().getRequest<Request>().get('x-clerk'));
  }
}

/** Plain NestJS, which cannot tell that its services are Tenon's. */
@Controller('invoices')
export class InvoicesController {
  constructor(
    private readonly billing: Billing,
    private readonly ledger: Ledger,
  ) {}

  @Get()
  list(): Invoice[] {
    return this.ledger.invoices;
  }

  @Post()
  @UseGuards(ClerkGuard)
  issue(@Body('customers') customers: unknown, @Body('cents', ParseIntPipe) cents: number): Invoice[] {
    if (!Array.isArray(customers) || cents <= 0)
      throw new BadRequestException('Send a list of customers, and cents above 0.');
    return customers.map((customer) => this.billing.issue(customer, cents));
  }
}
