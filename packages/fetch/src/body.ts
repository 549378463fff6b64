/** Keeps a request open until the body of its response has ended. */
import type { FetchExchange } from './exchange';

type Reader = ReadableStreamDefaultReader<Uint8Array>;
type Read = ReturnType<Reader['read']>;

/** What has been read ahead: whole chunks, and then the read that has not been looked at. */
interface Head {
  readonly chunk?: Uint8Array;
  readonly next?: Read;
}

function ignore(): void {}

/**
 * Every body is a stream, even that of `Response.json()`. One that is whole within a turn of the event loop is sent as
 * bytes, so that it keeps its `Content-Length`, and its scope does not depend on anyone reading it.
 */
async function readHead(reader: Reader): Promise<Head> {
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
function relay(exchange: FetchExchange, reader: Reader, head: Head): ReadableStream<Uint8Array> {
  let { next } = head;
  let isOpen = true;

  /** A producer may write on for a while with nobody reading, unseen. So it gets the grace period, and no `finish`. */
  function cancel(reason: unknown): void {
    if (!isOpen) return;
    isOpen = false;
    exchange.abort();
    exchange.enter(() => reader.cancel(reason).catch(ignore));
  }

  return new ReadableStream<Uint8Array>(
    {
      start(controller) {
        if (head.chunk) controller.enqueue(head.chunk);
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
  if (!copy || !(await readHead(copy)).next) return true;
  copy.cancel().catch(ignore);
  return false;
}

/** Gives the response to send in place of the handler's, and finishes the exchange when its body ends. */
export async function followBody(exchange: FetchExchange, response: Response): Promise<Response> {
  // Bun works out the type of a file only if the headers are read before the body.
  const { status, statusText, headers } = response;
  const isLeftAlone = 'Bun' in globalThis && !headers.has('content-type') && (await isWholeOnBun(response));
  const body = isLeftAlone ? null : response.body;
  if (!body) {
    exchange.finish();
    return response;
  }

  const reader: Reader = body.getReader();
  const head = await readHead(reader);
  // workerd has options of its own, which a response passes on when it is given in their place.
  const init = 'webSocket' in response ? response : { status, statusText, headers };
  if (head.next && exchange.request.method !== 'HEAD') return new Response(relay(exchange, reader, head), init);

  if (head.next) exchange.waitUntil(exchange.enter(() => reader.cancel().catch(ignore)));
  exchange.finish();
  return new Response(head.next ? null : (head.chunk ?? new Uint8Array()), init);
}
