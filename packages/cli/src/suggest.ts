function editDistance(a: string, b: string): number {
  let row = Array.from({ length: b.length + 1 }, (_, i) => i);
  for (let i = 0; i < a.length; i++) {
    const next = [i + 1];
    for (let j = 0; j < b.length; j++) next.push(Math.min(next[j] + 1, row[j + 1] + 1, row[j] + Number(a[i] !== b[j])));
    row = next;
  }
  return row[b.length];
}

/** ` Did you mean x?` if one of the names is close to the word. */
export function suggest(word: string, names: readonly string[]): string {
  const [nearest] = names.toSorted((a, b) => editDistance(word, a) - editDistance(word, b));
  return editDistance(word, nearest) <= Math.min(2, word.length / 2) ? ` Did you mean ${nearest}?` : '';
}
