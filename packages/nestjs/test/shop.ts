/** A NestJS app whose billing is in Tenon. */
import { Controller, Get, Inject, Injectable, Module, Res, Scope, UseGuards } from '@nestjs/common';
import { APP_GUARD, REQUEST } from '@nestjs/core';
import { Container } from '@tenon/core';
import type { RequestContext } from '@tenon/express';
import { TenonModule } from '@tenon/nestjs';

function gate() {
  let open!: () => void;
  const opened = new Promise<void>((resolve) => (open = resolve));
  return { open, opened };
}

export function makeShop() {
  const log: string[] = [];
  const [entered, proceed] = [gate(), gate()];
  const container = new Container();

  class Logged {
    onModuleInit() {
      log.push(`init ${this.constructor.name}`);
    }
    onModuleDestroy() {
      log.push(`destroy ${this.constructor.name}`);
    }
    dispose() {
      log.push(`dispose ${this.constructor.name}`);
    }
  }

  // NestJS's side. Prices is slow to build, so whoever asks for it during the boot would get a placeholder.
  @Injectable()
  class Prices extends Logged {
    constructor(@Inject('RATE') readonly rate: number) {
      super();
    }
  }
  @Injectable()
  class Visitor {
    readonly name: string;
    constructor(@Inject(REQUEST) request: any) {
      this.name = request.headers.user;
    }
  }
  const rate = { provide: 'RATE', useFactory: () => new Promise((resolve) => setTimeout(resolve, 20, 3)) };
  @Module({ providers: [Prices, Visitor, rate], exports: [Prices, Visitor] })
  class CatalogModule {}

  // Tenon's side.
  class Ledger extends Logged {
    readonly rate: number;
    constructor(readonly prices: Prices) {
      super();
      this.rate = prices.rate;
    }
  }
  class Work {
    constructor(private readonly context: RequestContext) {}
    write(fails = false) {
      this.context.beforeSend(() => {
        if (fails) throw new Error('conflict');
        log.push(`commit, sent: ${this.context.res.headersSent}`);
      });
    }
    dispose() {
      log.push(`${this.context.req.originalUrl} ${this.context.outcome}`);
    }
  }
  class Invoice {
    constructor(
      readonly visitor: Visitor,
      readonly work: Work,
    ) {}
  }
  container.register(Ledger).singleton();
  container.register(Work).scoped();
  container.register(Invoice).scoped();

  @Injectable()
  class Refuse {
    constructor(readonly work: Work) {}
    canActivate() {
      return false;
    }
  }
  const globalGuard = {
    canActivate: (context: any) => !(context.switchToHttp().getRequest().url === '/closed' && container.get(Work)),
  };

  @Controller()
  class PerRequest {
    constructor(
      readonly invoice: Invoice,
      readonly visitor: Visitor,
      readonly work: Work,
      readonly ledger: Ledger,
    ) {}
    @Get('invoice')
    async show() {
      await new Promise(setImmediate);
      const shared = this.invoice.visitor === this.visitor && this.invoice.work === this.work;
      return { user: this.invoice.visitor.name, rate: this.ledger.rate, shared };
    }
    @Get('pay')
    pay() {
      this.work.write();
      return 'paid';
    }
    @Get('conflict')
    conflict() {
      this.work.write(true);
      return 'paid';
    }
    @Get('throw')
    throws() {
      this.work.write();
      throw new Error('no luck');
    }
    @Get('early')
    early(@Res() res: any) {
      this.work.write();
      res.send('paid');
    }
    @Get('slow')
    async slow() {
      entered.open();
      await proceed.opened;
      this.work.write();
      return 'paid';
    }
    @Get('refused')
    @UseGuards(Refuse)
    refused() {}
  }

  @Controller()
  class Shared extends Logged {
    constructor(readonly ledger: Ledger) {
      super();
    }
    @Get('ambient')
    async ambient() {
      return (await container.getAsync(Invoice)).visitor.name;
    }
    @Get('closed')
    closed() {}
  }

  const visitor = { provide: Visitor, useExisting: Visitor, scope: Scope.REQUEST };
  @Module({
    imports: [
      CatalogModule,
      TenonModule.forRoot({ container, exports: [Ledger, Work, Invoice], imports: [CatalogModule, visitor] }),
    ],
    providers: [{ provide: APP_GUARD, useValue: globalGuard }],
    controllers: [PerRequest, Shared],
  })
  class AppModule {}

  return { AppModule, container, log, entered, proceed, Ledger, Prices, Work, Invoice };
}
