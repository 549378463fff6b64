export interface Config {
  readonly port: number;
  /** The SQLite file. It is made if it is missing. */
  readonly file: string;
}

export function readConfig(env: NodeJS.ProcessEnv = process.env): Config {
  const { PORT = '3000', SHOP_DB = 'shop.db' } = env;
  if (!/^\d+$/.test(PORT) || Number(PORT) > 65535) throw new Error(`PORT has to be from 0 to 65535, and is "${PORT}".`);
  return { port: Number(PORT), file: SHOP_DB };
}
