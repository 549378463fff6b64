import type { ReactNode } from 'react';

export const metadata = { title: 'Guest book' };

export default function Layout({ children }: { children: ReactNode }): ReactNode {
  return (
    <html lang="en">
      <body style={{ fontFamily: 'system-ui, sans-serif', maxWidth: '32rem', margin: '3rem auto' }}>{children}</body>
    </html>
  );
}
