import { container } from '@/server/container';
import type { GuestBook } from '@/server/guest-book';

export function GET(): Response {
  return Response.json(container().get<GuestBook>().entries());
}

export async function POST(request: Request): Promise<Response> {
  const name: unknown = (await request.json().catch(() => undefined))?.name;
  if (typeof name !== 'string' || name.trim() === '') return new Response('Give a name.', { status: 400 });
  container().get<GuestBook>().sign(name.trim());
  return new Response(null, { status: 204 });
}
