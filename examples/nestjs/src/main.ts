import { NestFactory } from '@nestjs/core';
import { AppModule } from './app.module';

async function main(): Promise<void> {
  const app = await NestFactory.create(AppModule, { logger: ['warn', 'error'] });
  await app.enableShutdownHooks().listen(Number(process.env.PORT ?? 3000), '127.0.0.1');
  const url = await app.getUrl();
  console.log(`The app is at ${url}. Try:

  token=$(curl -s ${url}/tokens -d clerk=Bob -d password=demo)
  curl ${url}/invoices -H "authorization: Bearer $token" -H 'content-type: application/json' -d '{"customers":["ada"],"cents":1000}'
  curl ${url}/invoices -H "authorization: Bearer $token"
`);
}

main().catch((error) => {
  console.error(error.code === 'EADDRINUSE' ? `Port ${error.port} is taken. Set PORT to another.` : error.message);
  process.exitCode = 1;
});
