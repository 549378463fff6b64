'use client';

import { useRouter } from 'next/navigation';
import type { ReactNode } from 'react';

/** Writes through the route handler, and then has the page read again. */
export function SignForm(): ReactNode {
  const router = useRouter();
  async function sign(form: FormData): Promise<void> {
    const response = await fetch('/api/entries', { method: 'POST', body: JSON.stringify({ name: form.get('name') }) });
    if (response.ok) router.refresh();
    else alert(await response.text());
  }
  return (
    <form action={sign}>
      <input name="name" aria-label="Your name" placeholder="Your name" required /> <button>Sign</button>
    </form>
  );
}
