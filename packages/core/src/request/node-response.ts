/** Learns when a response of `node:http` or `node:http2` is over, including the cases where Node does not say. */

/** What is read of a request of `node:http` or `node:http2`. The core itself imports nothing from Node. */
export interface NodeRequest {
  readonly method?: string;
  readonly url?: string;
  readonly headers: Readonly<Record<string, string | string[] | undefined>>;
  readonly socket: { readonly destroyed?: boolean; once(event: 'close', listener: () => void): unknown };
}

/** What is used of a response of `node:http` or `node:http2`. */
export interface NodeResponse {
  readonly socket: unknown;
  readonly closed?: boolean;
  readonly errored?: unknown;
  readonly writableEnded: boolean;
  readonly writableFinished: boolean;
  on(event: 'close', listener: () => void): unknown;
  prependListener(event: 'finish', listener: () => void): unknown;
  end(): unknown;
  destroy(): unknown;
}

interface Http2Stream {
  readonly destroyed: boolean;
  readonly aborted: boolean;
  readonly rstCode?: number;
  prependListener(event: 'close', listener: () => void): unknown;
}

/** Gets whether the whole response was sent. */
type OnClose = (sent: boolean) => void;

/** One listener for each connection, however many responses are queued on it. */
const queues = new WeakMap<NodeRequest['socket'], Set<() => void>>();

function queueOf(socket: NodeRequest['socket']): Set<() => void> {
  const known = queues.get(socket);
  if (known) return known;
  const queue = new Set<() => void>();
  socket.once('close', () => queue.forEach((close) => close()));
  queues.set(socket, queue);
  return queue;
}

/** The name `stream` is not proof of HTTP/2, since middleware may give an HTTP/1 response a method of that name. */
function http2StreamOf(res: NodeResponse): Http2Stream | undefined {
  const { stream } = res as { stream?: Http2Stream };
  return typeof stream === 'object' && 'rstCode' in stream ? stream : undefined;
}

/** Whether the server destroyed the response with an error. */
export function hasErrored(req: NodeRequest, res: NodeResponse): boolean {
  if (!res.errored) return false;
  // Node 26 does that itself to the pipelined responses that were still queued when the client left.
  const wasQueued = !res.socket && req.socket.destroyed === true;
  return !(wasQueued && (res.errored as { code?: unknown }).code === 'ECONNRESET');
}

/** Whether the client is gone. Node may not have announced it yet. */
export function isDisconnected(req: NodeRequest, res: NodeResponse): boolean {
  const stream = http2StreamOf(res);
  return stream ? stream.aborted || Boolean(stream.rstCode) : req.socket.destroyed === true && !hasErrored(req, res);
}

/** An HTTP/2 response emits `finish` however it ends, so only its stream can tell. */
function watchHttp2(stream: Http2Stream, res: NodeResponse, onClose: OnClose): void {
  const close = (): void => onClose(res.writableFinished && !stream.aborted && !stream.rstCode);
  if (stream.destroyed) close();
  else stream.prependListener('close', close);
}

function watchHttp1(req: NodeRequest, res: NodeResponse, onClose: OnClose): void {
  if (res.closed || req.socket.destroyed) return onClose(res.writableFinished);

  // A pipelined response has no socket until its turn, and gets no event if the connection closes before that.
  const queue = res.socket ? undefined : queueOf(req.socket);
  let isOpen = true;
  const close = (sent = false): void => {
    if (!isOpen) return;
    isOpen = false;
    queue?.delete(closeUnsent);
    onClose(sent);
  };
  const closeUnsent = (): void => close();
  queue?.add(closeUnsent);
  // A write that was cut off emits `finish` too, and only the destroyed socket tells it from a whole one. So this
  // listener goes ahead of Node's own, which may close the connection.
  res.prependListener('finish', () => close(!req.socket.destroyed));
  res.on('close', closeUnsent);
}

/** Calls back once, when the response has been sent or can no longer be. That may be at once. */
export function onResponseClosed(req: NodeRequest, res: NodeResponse, onClose: OnClose): void {
  const stream = http2StreamOf(res);
  if (stream) watchHttp2(stream, res, onClose);
  else watchHttp1(req, res, onClose);
}

/** Calls back when `end()` is called on a response whose client has left. Such a response emits nothing. */
export function onEndCalled(res: NodeResponse, callback: () => void): void {
  const { end } = res;
  res.end = function (this: NodeResponse, ...args: unknown[]) {
    callback();
    return Reflect.apply(end, this, args);
  };
}
