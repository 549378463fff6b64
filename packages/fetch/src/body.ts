/** Keeps a request open until the body of its response has ended. */
import type { FetchExchange } from './exchange';

type Reader = ReadableStreamDefaultReader<Uint8Array>;
type Read = ReturnType<Reader['read']>;

/** The start of a body. */
interface ReadAhead {
  /** The first chunk, if it came at once. */
  readonly chunk?: Uint8Array;
  /** The read that comes after it. A body that is whole has none. */
  readonly next?: Read;
}

function ignore(): void {}

/**
 * Every body is a stream, even that of `Response.json()`. One that is whole within a turn of the event loop is sent as
 * bytes, so that it keeps its `Content-Length`, and its scope does not depend on anyone reading it.
 */
async function readAhead(reader: Reader): Promise<ReadAhead> {
  let timer!: ReturnType<typeof setTimeout>;
  const late = new Promise<undefined>((resolve) => (timer = setTimeout(resolve, 0, undefined)));
  // An error is left for the stream's consumer, who would have got it without Tenon.
  const promptly = (read: Read): Promise<Awaited<Read> | undefined> =>
    Promise.race([read.catch(() => undefined), late]);
  try {
    const first = reader.read();
    const start = await promptly(first);
    if (!start) return { next: first };
    if (start.done) return {};
    const second = reader.read();
    return { chunk: start.value, next: (await promptly(second))?.done ? undefined : second };
  } finally {
    clearTimeout(timer);
  }
}

/** Passes the rest on, only as fast as it is asked for, and with the scope ambient in the code that produces it. */
function relay(exchange: FetchExchange, reader: Reader, ahead: ReadAhead): ReadableStream<Uint8Array> {
  let { next } = ahead;
  let isOpen = true;

  /** It does not call `finish`: the producer of a cancelled body may go on for a while, and so gets the grace period. */
  function cancel(reason: unknown): void {
    if (!isOpen) return;
    isOpen = false;
    exchange.abort();
    exchange.enter(() => reader.cancel(reason).catch(ignore));
  }

  return new ReadableStream<Uint8Array>(
    {
      start(controller) {
        if (ahead.chunk) controller.enqueue(ahead.chunk);
        exchange.onCutOff = (reason) => controller.error(reason);
        // Not every server cancels the body of a client that has left.
        const { signal } = exchange;
        const leave = (): void => {
          cancel(signal.reason);
          // If shutdown is the cause, the client is still there, and must not take the body for a whole one.
          if (signal.reason?.code !== 'shutdown-exceeded') closeQuietly(controller);
        };
        if (signal.aborted) leave();
        else signal.addEventListener('abort', leave, { once: true });
      },
      async pull(controller) {
        const read = next ?? exchange.enter(() => reader.read());
        next = undefined;
        try {
          const { done, value } = await read;
          if (!isOpen) return;
          if (!done) return controller.enqueue(value);
          controller.close();
        } catch (error) {
          if (!isOpen) return;
          exchange.fail();
          controller.error(error);
        }
        isOpen = false;
        exchange.finish();
      },
      cancel,
    },
    { highWaterMark: 0 },
  );
}

function closeQuietly(controller: ReadableStreamDefaultController): void {
  try {
    controller.close();
  } catch {
    // The server has cancelled the stream already.
  }
}

/**
 * Bun chooses a missing `Content-Type` as it sends, by whether the body was text or bytes, which reading it would lose.
 * So there a copy is read, and a body that is whole is left as it is.
 */
async function isWholeOnBun(response: Response): Promise<boolean> {
  const copy = response.clone().body?.getReader();
  if (!copy || !(await readAhead(copy)).next) return true;
  copy.cancel().catch(ignore);
  return false;
}

/** Gives the response to send in place of the handler's, and finishes the exchange when its body ends. */
export async function trackBody(exchange: FetchExchange, response: Response): Promise<Response> {
  // Bun works out the type of a file only if the headers are read before the body.
  const { status, statusText, headers } = response;
  const isLeftAlone = 'Bun' in globalThis && !headers.has('content-type') && (await isWholeOnBun(response));
  const body = isLeftAlone ? null : response.body;
  if (!body) {
    exchange.finish();
    return response;
  }

  const reader: Reader = body.getReader();
  const ahead = await readAhead(reader);
  // On workerd a response has further options, which are kept only if the response itself is given as the options.
  const init = 'webSocket' in response ? response : { status, statusText, headers };
  if (ahead.next && exchange.request.method !== 'HEAD') return new Response(relay(exchange, reader, ahead), init);

  if (ahead.next) exchange.waitUntil(exchange.enter(() => reader.cancel().catch(ignore)));
  exchange.finish();
  return new Response(ahead.next ? null : (ahead.chunk ?? new Uint8Array()), init);
}
