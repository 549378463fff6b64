import { token } from '@tenon/core';
import { Injectable, Provides } from '@tenon/decorators';

export interface Config {
  readonly port: number;
  /** The SQLite file. It is made if it is missing. */
  readonly file: string;
}

/** The most that one order may cost, in cents. A number does not say which value is meant, so it has a token. */
export const CREDIT_LIMIT = token<number>('CREDIT_LIMIT');

@Injectable()
export class Settings {
  @Provides({ lifetime: 'singleton' })
  static config(): Config {
    const { PORT = '3000', SHOP_DB = 'shop.db' } = process.env;
    if (!/^\d+$/.test(PORT) || Number(PORT) > 65535)
      throw new Error(`PORT has to be from 0 to 65535, and is "${PORT}".`);
    return { port: Number(PORT), file: SHOP_DB };
  }

  @Provides({ lifetime: 'singleton', as: [CREDIT_LIMIT] })
  static creditLimit(): number {
    return 50_000;
  }
}
