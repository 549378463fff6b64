/** Learns when a response is over, including the cases where Node does not say. */
import type { Socket } from 'node:net';
import type { Request, Response } from 'express';

/** One listener for each connection, however many responses are queued on it. */
const queues = new WeakMap<Socket, Set<() => void>>();

function queueOf(socket: Socket): Set<() => void> {
  const known = queues.get(socket);
  if (known) return known;
  const queue = new Set<() => void>();
  socket.once('close', () => queue.forEach((close) => close()));
  queues.set(socket, queue);
  return queue;
}

/** Whether the connection is gone. Node may not have announced it yet. */
export function isDisconnected(req: Request): boolean {
  return req.socket.destroyed;
}

/** Calls back once, when the response has been sent or can no longer be. That may be at once. */
export function onResponseClosed(req: Request, res: Response, callback: (sent: boolean) => void): void {
  if (res.closed || isDisconnected(req)) return callback(res.writableFinished);

  // A pipelined response has no socket until its turn, and gets no event if the connection closes before that.
  const queue = res.socket ? undefined : queueOf(req.socket);
  let open = true;
  const close = (): void => {
    if (!open) return;
    open = false;
    queue?.delete(close);
    // A write that the connection's end cuts off still counts as finished.
    callback(res.writableFinished && !isDisconnected(req));
  };
  queue?.add(close);
  // Ahead of Node's own listener, which may close the connection.
  res.prependListener('finish', close);
  res.on('close', close);
}

/** Calls back when `end()` is called on a response whose client has left. Such a response emits nothing. */
export function onEndCalled(res: Response, callback: () => void): void {
  const { end } = res;
  res.end = function (this: Response, ...args: unknown[]) {
    callback();
    return Reflect.apply(end, this, args);
  };
}
