/** Small NestJS apps, each wired in one way. */
import { Inject, Injectable, Module, Scope } from '@nestjs/common';
import { REQUEST } from '@nestjs/core';
import { Container, keyOf, token, type Lazy } from '@tenon/core';
import * as tenon from '@tenon/modules';
import { TenonModule } from '@tenon/nestjs';

export function rootOf(metadata: any) {
  @Module(metadata)
  class AppModule {}
  return AppModule;
}

/** NestJS needs Tenon, which needs NestJS, which needs Tenon. */
export function zigzag() {
  interface Clock {
    readonly hour: number;
  }
  @Injectable()
  class Calendar {
    constructor(@Inject('CLOCK') readonly clock: Clock) {}
  }
  class Planner {
    readonly hour: number;
    constructor(calendar: Calendar) {
      this.hour = calendar.clock.hour;
    }
  }
  @Injectable()
  class Agenda {
    constructor(readonly planner: Planner) {}
  }
  const container = new Container();
  container.register<Clock>().toValue({ hour: 12 });
  container.register(Planner).singleton();
  const exports = [Planner, { provide: 'CLOCK', useExisting: keyOf<Clock>() }];
  const bridge = TenonModule.forRoot({ container, exports, imports: [Calendar] });
  return { root: rootOf({ imports: [bridge], providers: [Agenda, Calendar] }), Agenda };
}

export function loop(isLazy: boolean) {
  @Injectable()
  class Mail {
    constructor(@Inject('BILLING') readonly billing: unknown) {}
  }
  @Injectable()
  class Users {
    constructor(readonly mail: Mail) {}
  }
  class Billing {
    constructor(readonly users: Users) {}
  }
  class PatientBilling {
    constructor(readonly users: Lazy<Users>) {}
  }
  const container = new Container();
  container
    .register(token.for('BILLING'))
    .to(isLazy ? PatientBilling : (Billing as any))
    .singleton();
  const bridge = TenonModule.forRoot({ container, exports: ['BILLING'], imports: [Users] });
  return { root: rootOf({ imports: [bridge], providers: [Users, Mail] }), Users };
}

export function bubbled() {
  @Injectable()
  class Visitor {
    constructor(@Inject(REQUEST) readonly request: unknown) {}
  }
  return rootOf({
    imports: [TenonModule.forRoot({ container: new Container(), imports: [Visitor] })],
    providers: [Visitor],
  });
}

export function transients() {
  class Draft {}
  @Injectable({ scope: Scope.TRANSIENT })
  class Note {}
  const container = new Container();
  container.register(Draft);
  const consumer = (provide: string) => ({ provide, useFactory: (draft: Draft) => ({ draft }), inject: [Draft] });
  const bridge = TenonModule.forRoot({ container, exports: [Draft], imports: [Note], global: true });
  const feature = rootOf({ providers: [consumer('a'), consumer('b'), Note] });
  return { root: rootOf({ imports: [feature, bridge] }), container, Note };
}

/** A module as it is written for NestJS, with only its imports changed. */
export function moved(failing?: 'constructor' | 'hook') {
  const { Inject, Injectable, Module, Optional, Scope, forwardRef } = tenon;
  const log: string[] = [];
  @Injectable()
  class Pool {
    onModuleDestroy() {
      log.push('pool closed');
    }
  }
  @Injectable({ scope: Scope.TRANSIENT })
  class Counter {}
  @Injectable()
  class Billing {
    @Inject('CURRENCY') currency!: string;
    constructor(
      readonly counter: Counter,
      @Inject(forwardRef(() => Pool)) readonly pool: Pool,
      @Inject('RATE') readonly rate: number,
      @Optional() @Inject('DISCOUNT') readonly discount?: number,
    ) {
      if (failing === 'constructor') throw new Error('no luck');
    }
    onModuleInit() {
      if (failing === 'hook') throw new Error('no luck');
      log.push('billing started');
    }
  }
  @Module({ providers: [Billing, Pool, Counter, { provide: 'CURRENCY', useValue: 'EUR' }], exports: [Billing] })
  class BillingModule {}
  const rates = { module: class Rates {}, providers: [{ provide: 'RATE', useValue: 3 }], exports: ['RATE'] };
  const bridge = TenonModule.forRoot({ module: BillingModule, exports: [Billing], imports: [rates] });
  return { root: rootOf({ imports: [bridge] }), Billing, log };
}
