/**
 * On Node 20, `import` and `require` are hooked in different threads. Each tells the other which files it has loaded,
 * so that none is evaluated twice.
 */
import { receiveMessageOnPort, type MessagePort } from 'node:worker_threads';

interface Message {
  readonly loaded?: string;
  /** For the parent process, which only the main thread can reach. */
  readonly send?: object;
}

export class OtherThread {
  private readonly loaded = new Set<string>();

  constructor(private readonly port: MessagePort) {
    port.on('message', (message: Message) => this.take(message)).unref();
  }

  tell(message: Message): void {
    this.port.postMessage(message);
  }

  hasLoaded(file: string): boolean {
    this.catchUp();
    return this.loaded.has(file);
  }

  /** Takes the messages that the event loop has not delivered yet. */
  catchUp(): void {
    for (let next; (next = receiveMessageOnPort(this.port));) this.take(next.message as Message);
  }

  private take({ loaded, send }: Message): void {
    if (loaded) this.loaded.add(loaded);
    if (send) process.send?.(send);
  }
}
