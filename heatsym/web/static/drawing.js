// Curves in an SVG, and a map on a canvas.

const MARGIN = { left: 46, right: 14, top: 10, bottom: 38 };
// From cold to hot, rising steadily in lightness.
const COLOURS = [[20, 12, 60], [100, 24, 110], [184, 54, 86], [240, 124, 36], [250, 210, 80], [253, 252, 200]];

export const GRADIENT = `linear-gradient(to right, ${COLOURS.map((colour) => `rgb(${colour})`)})`;

function shape(tag, attributes, text = "") {
  const made = document.createElementNS("http://www.w3.org/2000/svg", tag);
  for (const [name, value] of Object.entries(attributes)) made.setAttribute(name, value);
  made.textContent = text;
  return made;
}

const fraction = (axis, value) => (value - axis.low) / (axis.high - axis.low);

// Each curve is [its class, values at even steps along the axis]. A null is a gap.
export function drawCurves(svg, across, up, names, curves) {
  const width = svg.clientWidth;
  const height = Math.min(0.62 * width, 300);
  const left = Math.max(MARGIN.left, 22 + 7 * Math.max(...up.ticks.map(([, text]) => text.length)));
  const box = { x: left, y: MARGIN.top, width: width - left - MARGIN.right, height: height - MARGIN.top - MARGIN.bottom };
  const bottom = box.y + box.height;
  const y = (value) => box.height * (1 - Math.max(-50, Math.min(50, fraction(up, value))));
  const parts = [];
  for (const [value, text] of across.ticks) {
    const x = box.x + box.width * fraction(across, value);
    parts.push(shape("path", { class: "tick", d: `M${x} ${bottom}v4` }));
    parts.push(shape("text", { x, y: bottom + 17, "text-anchor": "middle" }, text));
  }
  for (const [value, text] of up.ticks) {
    parts.push(shape("path", { class: "grid", d: `M${box.x} ${box.y + y(value)}h${box.width}` }));
    parts.push(shape("text", { x: box.x - 6, y: box.y + y(value) + 4, "text-anchor": "end" }, text));
  }
  // An inner SVG clips what leaves the frame.
  const plot = shape("svg", box);
  for (const [pen, values] of curves) {
    const step = box.width / (values.length - 1);
    const point = (value, j) => (value === null ? "" : `${values[j - 1] == null ? "M" : "L"}${j * step} ${y(value)}`);
    plot.append(shape("path", { class: `curve ${pen}`, d: values.map(point).join("") }));
  }
  svg.setAttribute("height", height);
  svg.replaceChildren(
    ...parts,
    plot,
    shape("rect", { class: "frame", ...box }),
    shape("text", { class: "name", x: box.x + box.width / 2, y: height - 5, "text-anchor": "middle" }, names[0]),
    shape("text", { class: "name", x: 1, y: box.y + box.height / 2 }, names[1]),
  );
}

function colour(share) {
  const place = Math.max(0, Math.min(0.9999, share)) * (COLOURS.length - 1);
  const [below, above] = COLOURS.slice(Math.floor(place));
  return below.map((part, j) => part + (above[j] - part) * (place % 1));
}

// The rows run from the bottom edge up. A dashed line marks the profile through the middle.
export function drawMap(canvas, axes, range, rows) {
  const pixels = rows.toReversed().flatMap((row) => row.flatMap((value) => [...colour(fraction(range, value)), 255]));
  const small = new OffscreenCanvas(rows[0].length, rows.length);
  small.getContext("2d").putImageData(new ImageData(new Uint8ClampedArray(pixels), small.width), 0, 0);
  const [wide, high] = axes.map((axis) => axis.high - axis.low);
  const scale = Math.min(360 / wide, 180 / high);
  [canvas.width, canvas.height] = [wide, high].map((side) => Math.max(24, side * scale));
  const pen = canvas.getContext("2d");
  pen.drawImage(small, 0, 0, canvas.width, canvas.height);
  pen.strokeStyle = "#9bd";
  pen.setLineDash([5, 4]);
  pen.moveTo(0, canvas.height / 2);
  pen.lineTo(canvas.width, canvas.height / 2);
  pen.stroke();
}
