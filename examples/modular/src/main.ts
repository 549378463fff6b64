import { createApp } from '@tenon/modules';
import AppModule from './app.module';
import { serve } from './server';

async function main(): Promise<void> {
  const app = (await createApp(AppModule)).enableShutdownHooks();
  const url = await serve(app).catch(async (error) => {
    await app.close();
    throw error;
  });
  app.beforeClose(() => console.log('Finishing the requests in flight.'));
  console.log(`The library is at ${url}. Try:

  curl ${url}/books
  curl ${url}/loans -H 'x-member: Ada' -H 'content-type: application/json' -d '{"book":"emma"}'
`);
}

main().catch((error) => {
  console.error(error.code === 'EADDRINUSE' ? `Port ${error.port} is taken. Set PORT to another.` : error.message);
  process.exitCode = 1;
});
