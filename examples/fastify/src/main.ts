import { createApp } from './app';
import createContainer from './container';

async function main(): Promise<void> {
  const app = await createApp(createContainer());
  const url = await app.listen({ host: '127.0.0.1', port: Number(process.env.PORT ?? 3000) });
  for (const signal of ['SIGINT', 'SIGTERM']) process.once(signal, () => void app.close());
  console.log(`The notes are at ${url}. Try:

  curl ${url}/notes -H 'x-user: Ada' --json '["Buy glue", "Sharpen the saw"]'
  curl ${url}/notes --json '["This one is not stored, because the next is empty", ""]'
  curl ${url}/notes
`);
}

main().catch((error) => {
  console.error(error.code === 'EADDRINUSE' ? `Port ${error.port} is taken. Set PORT to another.` : error.message);
  process.exitCode = 1;
});
