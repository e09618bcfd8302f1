// The fixed parts of the page that print_html.cpp writes. Users' text only ever reaches it as text nodes.
#pragma once

#include <string_view>

namespace coppice::internal {

inline constexpr std::string_view kPageBeforeData = R"html(<!DOCTYPE html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width">
<meta http-equiv="Content-Security-Policy"
      content="default-src 'none'; style-src 'unsafe-inline'; script-src 'unsafe-inline'">
<title>Coppice</title>
<style>
:root { color-scheme: light dark; --line: #8884; --faint: #888; --chosen: #3b82f655; --amb: #f59e0b55;
        --error: #ef444455; --kind: #2e8b57; }
body { margin: 0; height: 100vh; display: grid; grid-template: auto auto 1fr / 1fr 1fr;
       font: 14px/1.5 ui-monospace, monospace; }
h1, #messages { grid-column: 1 / 3; margin: 0; padding: .4em 1em; border-bottom: 1px solid var(--line); }
h1 { font-size: 1em; }
#messages { list-style: none; max-height: 25vh; overflow: auto; }
#messages:empty { padding: 0; border: 0; }
#source, #tree { margin: 0; padding: .6em 1em; overflow: auto; min-height: 0; font: inherit; }
#source { border-right: 1px solid var(--line); tab-size: 8; }
#tree ul { list-style: none; margin: 0; padding-left: 1.3em; }
#tree > ul { padding: 0; }
.row, #messages li { white-space: pre; cursor: pointer; }
#messages li { white-space: pre-wrap; }
.row:hover, #messages li:hover { background: var(--line); }
.toggle { display: inline-block; width: 1.3em; color: var(--faint); }
.field { color: var(--faint); }
.kind { color: var(--kind); font-weight: bold; }
.amb { background: var(--amb); }
.error { background: var(--error); }
.gap { border-left: 3px solid #ef4444; }
.chosen, .row.chosen { background: var(--chosen); }
</style>
</head>
<body>
<h1></h1>
<ul id="messages"></ul>
<pre id="source"></pre>
<div id="tree"><ul></ul></div>
<script>
"use strict";
)html";

inline constexpr std::string_view kPageAfterData =
    R"html(const WIDTH = 6, count = (data.length - 1) / WIDTH, MOST_OPEN = 1500, DEEPEST = 200, PAGE = 500;
const [depth, type, field, start, end, label] = [0, 1, 2, 3, 4, 5].map(i => node => data[node * WIDTH + i]);
const kind = node => types[type(node)][0];
const bytes = new TextEncoder().encode(text);
const slice = (from, to) => new TextDecoder("utf-8", {ignoreBOM: true}).decode(bytes.subarray(from, to));
const source = document.getElementById("source"), tree = document.querySelector("#tree > ul");

function element(parent, tag, className, content) {
  const made = parent.appendChild(document.createElement(tag));
  if (className) made.className = className;
  if (content) made.textContent = content;
  return made;
}

// Each node's parent, and the node after all that is below it.
const parents = new Int32Array(count), after = new Int32Array(count).fill(count), marks = [];
for (let node = 0, path = []; node < count; ++node) {
  while (path.length > depth(node)) after[path.pop()] = node;
  parents[node] = path.length ? path[path.length - 1] : -1;
  path.push(node);
  if (markOf(node)) marks.push([start(node), end(node), start(node) < end(node) ? markOf(node) : "gap"]);
}
for (const [isError, , , from, to] of messages) if (isError) marks.push([from, to, from < to ? "error" : "gap"]);

function markOf(node) {
  if (type(node) == 0) return "amb";
  return type(node) == 5 || types[type(node)][2] ? "error" : "";
}

function showSource(chosen) {
  const events = [[0, "", 0], [bytes.length, "", 0]], open = {amb: 0, error: 0, chosen: 0};
  for (const [from, to, name] of chosen ? [...marks, chosen] : marks) events.push([from, name, 1], [to, name, -1]);
  events.sort((a, b) => a[0] - b[0]);
  source.replaceChildren();
  events.forEach(([at, name, change], i) => {
    if (name == "gap" && change > 0) element(source, "span", "gap").dataset.start = at;
    if (name in open) open[name] += change;
    if (i + 1 == events.length || events[i + 1][0] == at) return;
    const classes = Object.keys(open).filter(key => open[key] > 0).join(" ");
    element(source, "span", classes, slice(at, events[i + 1][0])).dataset.start = at;
  });
  source.querySelector(".chosen")?.scrollIntoView({block: "nearest"});
}

const items = new Map(), listed = new Map();  // by node: its list item, and the next child to list

function addRow(list, node) {
  const item = element(list, "li"), row = element(item, "div", "row"), [name, leaf, missing] = types[type(node)];
  const toggle = element(row, "span", "toggle", after[node] > node + 1 ? "\u25b8" : "");
  if (field(node)) element(row, "span", "field", fields[field(node)] + ": ");
  if (label(node)) element(row, "span", "field", "#" + Math.abs(label(node)) + (label(node) > 0 ? "=" : "#"));
  if (leaf < 2 && label(node) >= 0) element(row, "span", "kind " + markOf(node), name);
  const shown = slice(start(node), Math.min(end(node), start(node) + 200));
  if (leaf) row.append((leaf < 2 ? " " : "") + (missing || JSON.stringify(shown)));
  row.onclick = () => choose(node);
  toggle.onclick = event => {
    event.stopPropagation();
    setOpen(node, !item.querySelector("ul") || item.querySelector("ul").hidden);
  };
  items.set(node, item);
}

// Lists a page of children, or all up to `wanted`.
function setOpen(node, isOpen, wanted) {
  if (after[node] == node + 1) return;
  const item = items.get(node), list = item.children[1] ?? element(item, "ul");
  list.hidden = !isOpen;
  item.querySelector(".toggle").textContent = isOpen ? "\u25be" : "\u25b8";
  let child = listed.get(node) ?? node + 1;
  if (child > node + 1 && !(child <= wanted)) return;
  if (list.lastChild?.className == "row") list.lastChild.remove();
  for (let rows = 0; child < after[node] && (rows < PAGE || child <= wanted); ++rows, child = after[child]) {
    addRow(list, child);
  }
  listed.set(node, child);
  if (child < after[node]) element(list, "li", "row", "\u2026").onclick = () => setOpen(node, true, child);
}

function choose(node) {
  const path = [];
  for (let above = node; above >= 0; above = parents[above]) path.push(above);
  path.reverse().splice(DEEPEST);
  path.slice(1).forEach(below => setOpen(parents[below], true, below));
  tree.querySelector(".chosen")?.classList.remove("chosen");
  const row = items.get(path[path.length - 1]).firstChild;
  row.classList.add("chosen");
  row.scrollIntoView({block: "nearest"});
  showSource([start(node), end(node), "chosen"]);
}

function nodeAt(offset) {
  let found = 0;
  for (let node = 1; node < after[found]; ) {
    if (start(node) <= offset && offset < end(node)) found = node++;
    else node = after[node];
  }
  return found;
}

source.onclick = event => {
  const caret = document.caretPositionFromPoint?.(event.clientX, event.clientY) ?? getSelection();
  const piece = caret.offsetNode ?? caret.anchorNode, offset = caret.offset ?? caret.anchorOffset;
  if (!count || !getSelection().isCollapsed || piece?.nodeType != Node.TEXT_NODE) return;
  choose(nodeAt(+piece.parentNode.dataset.start + new TextEncoder().encode(piece.data.slice(0, offset)).length));
};

document.title = document.querySelector("h1").textContent = title;
for (const [isError, line, column, from, , message] of messages) {
  const item = element(document.getElementById("messages"), "li");
  element(item, "span", isError ? "error" : "amb", (line ? `${line}:${column}: ` : "") + (isError ? "error" : "warning"));
  item.append(": " + message);
  item.onclick = () => count && choose(nodeAt(from));
}
showSource();
if (count) addRow(tree, 0);
for (const node of items.keys()) if (items.size < MOST_OPEN && depth(node) < DEEPEST) setOpen(node, true);
</script>
</body>
</html>
)html";

}  // namespace coppice::internal
