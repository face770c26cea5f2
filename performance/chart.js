// Draws the bar chart of `npm run bench -- local --chart FILE`.
const [LEFT, TOP, ROW, WIDTH] = [150, 40, 26, 440];

/** A bar for each `[name, ratio]`, as SVG. */
function chart(title, bars) {
  const scale = WIDTH / Math.max(1.25, ...bars.map(([, ratio]) => ratio));
  const bottom = TOP + ROW * bars.length;
  const even = (LEFT + scale).toFixed(1);
  const rows = bars.map(([name, ratio], position) => {
    const y = TOP + ROW * position;
    return `<text x="${LEFT - 8}" y="${y + 15}" text-anchor="end">${name}</text>
<rect x="${LEFT}" y="${y + 2}" width="${(ratio * scale).toFixed(1)}" height="18" fill="${ratio <= 1 ? '#3b82b6' : '#d98a3d'}"/>
<text x="${LEFT + WIDTH + 12}" y="${y + 15}">${ratio.toFixed(2)}</text>`;
  });
  return `<svg xmlns="http://www.w3.org/2000/svg" width="${LEFT + WIDTH + 60}" height="${bottom + 30}" font-family="sans-serif" font-size="13">
<rect width="100%" height="100%" fill="white"/>
<text x="${LEFT}" y="22" font-weight="bold">${title}</text>
${rows.join('\n')}
<path d="M${even} ${TOP - 4}V${bottom + 4}" stroke="black" stroke-dasharray="3"/>
<text x="${even}" y="${bottom + 20}" text-anchor="middle">Oxigraph</text>
</svg>
`;
}

module.exports = { chart };
