// The results as an SVG picture: a panel of bars for each of the main cases.
import { figure } from '../measuring.mjs';
import { CASES } from './cases.mjs';
import { CONTENDERS } from './contenders.mjs';
import { failureOf } from './table.mjs';

const PANEL = { width: 300, height: 196, label: 88, bar: 160, row: 20 };
const PANELS = { a: 'a. ', b: 'b. ', c: 'c. ', d: 'd. ', e: 'e. ', app: '' };
const COLUMNS = 3;
const TOP = 44;
const SHOWN = Object.keys(CONTENDERS).filter((name) => name !== 'hand' && name !== 'lists');

const text = (x, y, content, attributes = '') => `<text x="${x}" y="${y}" ${attributes}>${content}</text>`;

function panel(id, row) {
  const ratios = SHOWN.map((name) => row[name]?.ratio?.median ?? 0);
  // Times span four orders of magnitude. Their bars start at a third, so that one as fast as by hand still shows.
  const scale = (ratio) => Math.log(ratio * 3);
  const widthOf = (ratio) => Math.round((scale(ratio) / scale(Math.max(1, ...ratios))) * PANEL.bar);
  const bars = SHOWN.map((name, i) => {
    const [y, width, own] = [14 + i * PANEL.row, ratios[i] && widthOf(ratios[i]), name === 'tenon'];
    const weight = own ? 'font-weight="600"' : '';
    return [
      text(PANEL.label - 6, y + 11, CONTENDERS[name].name, `text-anchor="end" ${weight}`),
      `<rect x="${PANEL.label}" y="${y}" width="${width}" height="14" fill="${own ? '#1f6feb' : '#b6bec8'}"/>`,
      text(
        PANEL.label + Math.max(width, widthOf(1)) + 5,
        y + 11,
        ratios[i] ? figure(ratios[i], 2) : row[name] ? failureOf(row[name]) : '–',
        weight,
      ),
    ].join('');
  });
  return [
    text(0, 0, PANELS[id] + CASES[id].title.replace(/, interfaces.*/, ''), 'font-weight="600" font-size="13"'),
    ...bars,
    `<path d="M${PANEL.label + widthOf(1)} 10v${SHOWN.length * PANEL.row + 2}" stroke="#1f2328" stroke-dasharray="2 2"/>`,
  ].join('\n');
}

export function chart(results) {
  const panels = Object.keys(PANELS).map((id, i) => {
    const [x, y] = [16 + (i % COLUMNS) * PANEL.width, TOP + 16 + Math.floor(i / COLUMNS) * PANEL.height];
    return `<g transform="translate(${x} ${y})">\n${panel(id, results[id])}\n</g>`;
  });
  const [width, height] = [COLUMNS * PANEL.width + 24, TOP + 2 * PANEL.height - 8];
  const legend = 'Time as a ratio to wiring by hand (the dotted line), on a log scale. Less is better.';
  return `<svg xmlns="http://www.w3.org/2000/svg" width="${width}" height="${height}" viewBox="0 0 ${width} ${height}" font-family="system-ui, sans-serif" font-size="12" fill="#1f2328">
<rect width="100%" height="100%" fill="#fff"/>
${text(16, 24, legend, 'fill="#59636e"')}
${panels.join('\n')}
</svg>
`;
}
