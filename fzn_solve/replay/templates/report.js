"use strict";
const data = JSON.parse(document.getElementById("data").textContent);
const element = (id) => document.getElementById(id);
const PAGE_SIZE = 100;
const FLAG_COLUMN = {{ columns.index("flag") }};
const COLOURS = ["#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9", "#555555", "#7f3c8d"];
const DASHES = ["solid", "dash", "dot", "dashdot"];

const colour = (place) => COLOURS[place % COLOURS.length];
// Plotly reads tags in names.
const plain = (text) => text.replaceAll("&", "&amp;").replaceAll("<", "&lt;").replaceAll(">", "&gt;");

function steps(place, x, y, name) {
  const dash = DASHES[Math.floor(place / COLOURS.length) % DASHES.length];
  const line = { shape: "hv", color: colour(place), dash };
  return { x, y, name: plain(name), mode: "lines", line, hoverlabel: { namelength: -1 } };
}

function plot(id, traces, title) {
  const layout = {
    margin: { l: 65, r: 10, t: 10, b: 45 },
    showlegend: false,
    xaxis: { title: { text: "seconds" }, rangemode: "tozero" },
    yaxis: { title: { text: title }, automargin: true },
  };
  Plotly.react(id, traces, layout, { responsive: true, displaylogo: false });
}

function drawClosed() {
  const traces = data.closed.map((times, place) => {
    const counts = times.map((_, i) => i + 1);
    return steps(place, [0, ...times, data.limit], [0, ...counts, times.length], data.entrants[place]);
  });
  plot("closed", traces, "closed");
}

function drawObjective() {
  const [, curves] = data.curves[element("instance").selectedIndex] ?? ["", []];
  const traces = curves.map(([place, seed, seconds, isClosed, solutions]) => {
    const points = [...solutions, [seconds, solutions.at(-1)[1]]];
    const name = data.entrants[place] + (seed === null ? "" : `, seed ${seed}`);
    const size = points.map((_, i) => (isClosed && i === solutions.length ? 12 : 0));
    const trace = steps(place, points.map((p) => p[0]), points.map((p) => p[1]), name);
    return { ...trace, mode: "lines+markers", marker: { symbol: "star", size, opacity: 1 } };
  });
  plot("objective", traces, "objective");
}

// Only one page of the runs is ever in the document, so that it stays quick with many.
const runs = data.runs.map((cells) => ({ cells, text: cells.join(" ").toLowerCase() }));
let page = 0;

function drawRuns() {
  const words = element("filter").value.toLowerCase().split(/\s+/);
  const matches = runs.filter((run) => words.every((word) => run.text.includes(word)));
  const first = page * PAGE_SIZE;
  const shown = matches.slice(first, first + PAGE_SIZE);
  const body = element("runs").tBodies[0];
  body.replaceChildren();
  for (const { cells } of shown) {
    const row = body.insertRow();
    row.className = cells[FLAG_COLUMN] ? "flagged" : "";
    for (const cell of cells) row.insertCell().textContent = cell ?? "";
  }
  element("shown").textContent =
    shown.length ? `${first + 1} to ${first + shown.length} of ${matches.length}` : "no run matches";
  element("previous").disabled = page === 0;
  element("next").disabled = first + PAGE_SIZE >= matches.length;
}

function sortBy(heading) {
  const direction = heading.ariaSort === "ascending" ? -1 : 1;
  const collator = new Intl.Collator(undefined, { numeric: true });
  for (const other of heading.parentElement.cells) other.ariaSort = null;
  heading.ariaSort = direction > 0 ? "ascending" : "descending";
  runs.sort((first, second) => {
    const [a, b] = [first, second].map((run) => run.cells[heading.cellIndex] ?? "");
    if (a === "" || b === "") return (a === "") - (b === ""); // empty cells go last
    return direction * (isNaN(a - b) ? collator.compare(a, b) : a - b);
  });
  turnTo(0);
}

function turnTo(number) {
  page = number;
  drawRuns();
}

document.querySelectorAll(".swatch").forEach((swatch, place) => (swatch.style.background = colour(place)));
element("instance").append(...data.curves.map(([name]) => new Option(name)));
element("instance").onchange = drawObjective;
element("filter").oninput = () => turnTo(0);
element("previous").onclick = () => turnTo(page - 1);
element("next").onclick = () => turnTo(page + 1);
for (const heading of element("runs").tHead.rows[0].cells) heading.onclick = () => sortBy(heading);
drawClosed();
drawObjective();
drawRuns();
