import { figure, median } from './statistics.mjs';

const [WIDTH, LABEL_WIDTH, LONGEST_BAR, ROW_HEIGHT, TOP] = [760, 260, 440, 30, 48];
const COLORS = { ours: '#1f6feb', other: '#8c959f', text: '#1f2328' };

const escaped = (text) => text.replace(/[&<>]/g, (character) => `&#${character.charCodeAt(0)};`);

/** An SVG bar chart. A bar is the median of its samples, and its whisker runs from the lowest to the highest. */
export function barChart(title, bars) {
  const most = Math.max(...bars.flatMap(({ samples }) => samples));
  const xOf = (value) => Math.round(LABEL_WIDTH + (value / most) * LONGEST_BAR);
  const rows = bars.map(({ label, samples, isOurs }, index) => {
    const y = TOP + index * ROW_HEIGHT;
    const [lowest, middle, highest] = [Math.min(...samples), median(samples), Math.max(...samples)];
    return `  <text x="${LABEL_WIDTH - 10}" y="${y + 15}" text-anchor="end">${escaped(label)}</text>
  <rect x="${LABEL_WIDTH}" y="${y}" width="${xOf(middle) - LABEL_WIDTH}" height="20" fill="${isOurs ? COLORS.ours : COLORS.other}"/>
  <path d="M${xOf(lowest)} ${y + 10}H${xOf(highest)}" stroke="${COLORS.text}"/>
  <text x="${xOf(highest) + 6}" y="${y + 15}">${figure(middle)}</text>`;
  });
  const height = TOP + bars.length * ROW_HEIGHT + 8;
  return `<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 ${WIDTH} ${height}" width="${WIDTH}" role="img" font-family="sans-serif" font-size="14" fill="${COLORS.text}">
  <title>${escaped(title)}</title>
  <rect width="${WIDTH}" height="${height}" fill="#fff"/>
  <text x="${WIDTH / 2}" y="26" text-anchor="middle" font-weight="bold">${escaped(title)}</text>
${rows.join('\n')}
</svg>
`;
}
