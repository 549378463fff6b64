// Measures the text of a box, and makes it fit.

const WIDEST_TEXT = 250;
const MOST_NAME_ROWS = 5;

// These match `.box .name`, `.box text` and `.link text` in the style sheet.
const FONTS = { name: '600 13px', caption: '11px' };
const ruler = document.createElement('canvas').getContext('2d')!;

export function measure(text: string, font: keyof typeof FONTS): number {
  ruler.font = `${FONTS[font]} ${getComputedStyle(document.body).fontFamily}`;
  return ruler.measureText(text).width;
}

/** Leaves out the middle, since generic names and paths differ at their ends. */
export function shorten(text: string, font: keyof typeof FONTS): string {
  if (measure(text, font) <= WIDEST_TEXT) return text;
  const letters = [...text];
  const keeping = (each: number): string => `${letters.slice(0, each).join('')}…${letters.slice(-each).join('')}`;
  let each = Math.min(40, Math.floor(letters.length / 2));
  while (each > 1 && measure(keeping(each), font) > WIDEST_TEXT) each--;
  return keeping(each);
}

/** Breaks a long name between its type arguments, so that two forms of one generic do not look alike. */
export function wrap(name: string): string[] {
  const rows = [''];
  for (const part of name.split(/(?<=<|, |\/)/)) {
    const last = rows.length - 1;
    if (rows[last] && measure(rows[last] + part, 'name') > WIDEST_TEXT) rows.push(part);
    else rows[last] += part;
  }
  if (rows.length > MOST_NAME_ROWS) rows.splice(2, rows.length - MOST_NAME_ROWS + 1, '…');
  return rows.map((row) => shorten(row, 'name'));
}
