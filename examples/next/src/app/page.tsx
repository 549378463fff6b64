import { connection } from 'next/server';
import type { ReactNode } from 'react';
import { container } from '@/server/container';
import type { GuestBook } from '@/server/guest-book';
import { SignForm } from './sign-form';

export default async function Page(): Promise<ReactNode> {
  // Without this, the page would be rendered once, by the build.
  await connection();
  const entries = container().get<GuestBook>().entries();
  return (
    <main>
      <h1>Guest book</h1>
      <SignForm />
      {entries.length === 0 && <p>Nobody has signed yet.</p>}
      <ul>
        {entries.map((entry, index) => (
          <li key={index}>{entry}</li>
        ))}
      </ul>
    </main>
  );
}
