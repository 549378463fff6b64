import { keyOf } from '@tenon/core';
import { Global, Module, provide } from '@tenon/modules';

export interface Config {
  readonly port: number;
  /** The SQLite file. It is made if it is missing. */
  readonly file: string;
}

function readConfig(): Config {
  const { PORT = '3000', LIBRARY_DB = 'library.db' } = process.env;
  if (!/^\d+$/.test(PORT) || Number(PORT) > 65535) throw new Error(`PORT has to be from 0 to 65535, and is "${PORT}".`);
  return { port: Number(PORT), file: LIBRARY_DB };
}

@Global()
@Module({ providers: [provide<Config>().toFactory(readConfig)], exports: [keyOf<Config>()] })
export class ConfigModule {}
