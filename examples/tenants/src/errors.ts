/** A request that is turned down. The client gets its status and message. */
export class Refusal extends Error {
  constructor(
    readonly status: number,
    message: string,
  ) {
    super(message);
  }
}

/** Tenants and plugins are named after files, so a name must not be able to lead out of a folder. */
export function toFileName(name: string): string {
  if (/^[a-z0-9][a-z0-9-]{0,39}$/.test(name)) return name;
  throw new Refusal(400, 'A name has up to 40 lower-case letters, digits and hyphens.');
}
