// The messages that the page holds, and small helpers. Text from the wire only ever goes into text nodes.
"use strict";

const byId = (id) => document.getElementById(id);
const { inputs, rows, texts, links } = JSON.parse(byId("data").textContent);
const SEVERITIES = ["error", "warning", "note"];

/** `name` may carry classes, as in "span.pill.error". */
function element(name, ...children) {
  const [tagName, ...classes] = name.split(".");
  const made = document.createElement(tagName);
  made.classList.add(...classes.filter(Boolean));
  for (const child of children.flat()) if (child) made.append(child);
  return made;
}

function fill(parent, children) {
  parent.replaceChildren();
  for (const child of children) parent.append(child);
}

const number = (value) => value.toLocaleString("en");
const counted = (count, noun) => `${number(count)} ${noun}${count === 1 ? "" : "s"}`;
const worst = (findings) => SEVERITIES.find((level) => findings.some((each) => each.severity === level)) ?? "";
const atLeast = (severity, least) => Boolean(severity) && SEVERITIES.indexOf(severity) <= SEVERITIES.indexOf(least);
const wordsOf = (input) => input.value.toLowerCase().split(/\s+/).filter(Boolean);

/** The lines of a message's field tree, each with its parent and its findings. */
function linesOf(row) {
  const lines = [];
  const above = [];
  const flat = row.tree ?? [];
  for (let at = 0; at < flat.length; at += 4) {
    const [depth, text, start, length] = flat.slice(at, at + 4);
    const parent = above[depth - 1];
    const line = { index: lines.length, depth, text: texts[text], start, end: start + length, parent, findings: [] };
    if (parent) parent.branches = true;
    above[depth] = line;
    lines.push(line);
  }
  if (!lines.length) lines.push({ index: 0, depth: 0, text: "No message", start: 0, end: 0, findings: [] });
  for (const finding of row.findings) lines[finding.line].findings.push(finding);
  return lines;
}

/** All that a search can find in a message. */
function searchText(row) {
  row.searchText ??= [
    `frame ${row.frame}`, row.src, row.dst, row.type, row.info, row.hex,
    (row.tree ?? []).filter((_, at) => at % 4 === 1).map((text) => texts[text]),
    row.findings.map((each) => [each.severity, each.rule, texts[each.text], each.refs]),
  ].flat(3).join("\n").toLowerCase();
  return row.searchText;
}

for (const row of rows) Object.assign(row, { severity: worst(row.findings), file: inputs[row.input] });
