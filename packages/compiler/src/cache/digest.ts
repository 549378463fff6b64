import { createHash } from 'node:crypto';

/** A name for some content, which is safe as a file's name. Anything but text and bytes is taken as its JSON. */
export function digest(content: unknown): string {
  const data = typeof content === 'string' || Buffer.isBuffer(content) ? content : JSON.stringify(content);
  return createHash('sha256').update(data).digest('hex').slice(0, 32);
}
