import createContainer from './container';
import { serve } from './server';

async function main(): Promise<void> {
  const shop = await serve(createContainer());
  const signalled = new Promise((resolve) => process.once('SIGINT', resolve).once('SIGTERM', resolve));
  console.log(`The shop is at ${shop.url}. Try:

  curl ${shop.url}/products
  curl ${shop.url}/orders -H 'content-type: application/json' -d '{"customer":"Ada","lines":[{"sku":"saw","quantity":1}]}'
`);

  await signalled;
  console.log('Finishing the requests in flight.');
  await shop.stop();
  console.log('The shop is closed.');
}

main().catch((error) => {
  // What a factory throws, such as a complaint about a setting, is the cause of Tenon's error.
  const { message } = error.cause ?? error;
  console.error(error.code === 'EADDRINUSE' ? `Port ${error.port} is taken. Set PORT to another.` : message);
  process.exitCode = 1;
});
