import { BadRequestException, Body, Controller, Get, ParseIntPipe, Post, UseGuards } from '@nestjs/common';
import { AuthGuard } from '../auth/auth.guard';
import { BillingService } from '../billing/billing.service';
import type { Invoice } from '../billing/invoice.entity';

/** Plain NestJS, which cannot tell that its service is Tenon's. */
@Controller('invoices')
@UseGuards(AuthGuard)
export class InvoicesController {
  constructor(private readonly billing: BillingService) {}

  @Get()
  list(): Promise<Invoice[]> {
    return this.billing.all();
  }

  @Post()
  issue(@Body('customers') customers: unknown, @Body('cents', ParseIntPipe) cents: number): Invoice[] {
    if (!Array.isArray(customers) || cents <= 0)
      throw new BadRequestException('Send a list of customers, and cents above 0.');
    return customers.map((customer) => this.billing.issue(customer, cents));
  }
}
