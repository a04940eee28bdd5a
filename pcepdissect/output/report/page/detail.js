// The two lower panes: the field tree, and the bytes. Choosing in one lights the other.
const detail = {
  tree: byId("tree"),
  bytes: byId("bytes"),
  row: null,
  lines: [],
  cells: [], // for each byte, its element in hex and its element as a character
  chosen: null,
  unfolded: new Set(), // headings that the reader opened stay open in other messages, as in Wireshark

  start() {
    this.tree.addEventListener("click", (event) => {
      const line = event.target.closest(".line")?.line;
      if (!line) return;
      if (event.target.matches(".fold") || event.detail === 2) this.fold(line, !line.open);
      this.choose(line);
    });
    this.tree.addEventListener("keydown", (event) => this.press(event));
    this.bytes.addEventListener("click", ({ target: { offset } }) => {
      const line = this.lines.findLast((each) => each.start <= offset && offset < each.end);
      if (line) this.choose(line);
    });
  },

  /** Opens on the given finding, or else on the message's worst. */
  show(row, finding) {
    this.row = row;
    this.lines = row ? linesOf(row) : [];
    this.chosen = null;
    for (const line of this.lines) line.open = this.unfolded.has(headingOf(line));
    for (const line of this.lines) if (line.findings.length) this.unfoldTo(line);
    if (row) this.lines[0].open = true;
    this.drawTree();
    this.drawBytes(row?.hex ?? "");
    this.tree.scrollTop = 0;
    finding ??= row?.findings.find((each) => each.severity === row.severity);
    if (finding) this.choose(this.lines[finding.line], true);
    else byId("selection").textContent = "";
  },

  unfoldTo(line) {
    for (let above = line.parent; above; above = above.parent) above.open = true;
  },

  visible() {
    const inView = (line) => !line.parent || (line.parent.open && inView(line.parent));
    return this.lines.filter(inView);
  },

  fold(line, open) {
    line.open = open;
    this.unfolded[open ? "add" : "delete"](headingOf(line));
    this.drawTree();
  },

  drawTree() {
    fill(this.tree, this.visible().flatMap((line) => {
      const made = [this.lineElement(line), ...line.findings.map((finding) => this.remark(finding))];
      for (const each of made) each.style.setProperty("--depth", line.depth);
      return made;
    }));
  },

  lineElement(line) {
    const made = element(`div.line.${worst(line.findings)}`, line.branches && element("span.fold"), line.text);
    Object.assign(made, { line, id: `line-${line.index}` });
    made.setAttribute("role", "treeitem");
    made.setAttribute("aria-level", line.depth + 1);
    made.setAttribute("aria-selected", line === this.chosen);
    if (line.branches) made.setAttribute("aria-expanded", Boolean(line.open));
    return made;
  },

  remark(finding) {
    const cited = finding.refs.flatMap((ref, n) => {
      const link = element("a.ref", ref);
      if (links[ref]) Object.assign(link, { href: links[ref], target: "_blank", rel: "noreferrer" });
      return [n ? ", " : " · ", link];
    });
    return element(`div.remark.${finding.severity}`,
      element("b", `${finding.severity}: `), texts[finding.text],
      element("div.dim", finding.rule, cited, finding.due && ` · answer due: PCErr ${finding.due}`));
  },

  drawBytes(hex) {
    const pairs = hex.match(/../g) ?? [];
    this.cells = pairs.map((pair, offset) => {
      const code = parseInt(pair, 16);
      const character = code >= 32 && code < 127 ? String.fromCharCode(code) : "·";
      return [pair, character].map((text) => Object.assign(element("span", text), { offset }));
    });
    for (const line of this.lines.slice(1).filter((each) => each.findings.length)) {
      for (const cell of this.cellsOf(line)) cell.classList.add(worst(line.findings));
    }
    const rowsOfBytes = [];
    for (let at = 0; at < pairs.length; at += 16) {
      const cells = this.cells.slice(at, at + 16);
      const inHex = Array.from({ length: 16 }, (_, n) => [n === 8 ? "  " : " ", cells[n]?.[0] ?? "  "]).flat();
      const offset = element("span.offset", at.toString(16).padStart(4, "0"));
      rowsOfBytes.push(element("div", offset, " ", inHex, "  ", cells.map((cell) => cell[1])));
    }
    fill(this.bytes, rowsOfBytes);
  },

  cellsOf(line) {
    return line ? this.cells.slice(line.start, line.end).flat() : [];
  },

  choose(line, centred = false) {
    for (const cell of this.cellsOf(this.chosen)) cell.classList.remove("lit");
    this.tree.querySelector('[aria-selected="true"]')?.setAttribute("aria-selected", false);
    this.chosen = line;
    if (!byId(`line-${line.index}`)) {
      this.unfoldTo(line);
      this.drawTree();
    }
    const made = byId(`line-${line.index}`);
    const cells = this.cellsOf(line);
    made.setAttribute("aria-selected", true);
    this.tree.setAttribute("aria-activedescendant", made.id);
    for (const cell of cells) cell.classList.add("lit");
    // The space after a byte in hex is lit too, but for the last of the field or of its row.
    this.cells.slice(line.start, line.end).forEach(([inHex]) =>
      inHex.toggleAttribute("data-joined", inHex.offset + 1 < line.end && inHex.offset % 8 < 7));
    scrollWithin(this.tree, made, centred);
    if (cells.length) scrollWithin(this.bytes, cells[0], false);
    const place = `${counted(line.end - line.start, "byte")} at offset ${line.start} of the message`;
    const input = inputs.length > 1 ? ` of ${this.row.file}` : "";
    byId("selection").textContent = cells.length ? `${place} in frame ${this.row.frame}${input}` : "";
  },

  press(event) {
    const line = this.chosen ?? this.lines[0];
    if (!line || event.target !== this.tree) return;
    if (STEPS[event.key]) this.choose(stepped(this.visible(), this.chosen, STEPS[event.key]));
    else if (event.key === "ArrowRight") this.fold(line, true);
    else if (event.key === "ArrowLeft" && line.branches && line.open) this.fold(line, false);
    else if (event.key === "ArrowLeft") this.choose(line.parent ?? line);
    else if (event.key === "Enter" || event.key === " ") this.fold(line, !line.open);
    else if (event.key === "Escape") list.box.focus();
    else return;
    event.preventDefault();
  },
};

const headingOf = (line) => line.text.split(":")[0];

/** Unlike scrollIntoView, this leaves the page where it is. `roomy` keeps space below, for a finding. */
function scrollWithin(pane, inner, roomy) {
  const [outside, inside] = [pane, inner].map((each) => each.getBoundingClientRect());
  const below = inside.bottom + (roomy ? outside.height / 2 : 0) - outside.bottom;
  if (inside.top < outside.top) pane.scrollTop -= outside.top - inside.top;
  else if (below > 0) pane.scrollTop += below;
}
