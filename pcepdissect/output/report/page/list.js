// The top pane. Only the rows in view exist as elements.
const list = {
  ROW_HEIGHT: 22,
  box: byId("list"),
  filters: ["by-file", "by-session", "by-sender", "by-type", "by-severity", "search"].map(byId),
  shown: rows,
  chosen: null,

  start() {
    const [files, sessions, senders, types] = this.filters;
    this.offer(files, "file", (file) => file);
    this.offer(sessions, "session", (session) => `Session ${session}`);
    this.offer(senders, "src", (address) => `From ${address}`);
    this.offer(types, "type", (type) => type);
    const longest = rows.reduce((most, row) => Math.max(most, row.src?.length ?? 0, row.dst?.length ?? 0), 11);
    this.box.parentNode.style.setProperty("--address", `${Math.min(longest, 28)}ch`);
    this.box.style.setProperty("--height", `${rows.length * this.ROW_HEIGHT + 1}px`);
    // A dashed line above a row says that messages are left out there, or that another file begins.
    const inputOf = new Map(rows.map((row) => [row.id, row.input]));
    for (const row of rows) row.resumes = row.id > 0 && inputOf.get(row.id - 1) !== row.input;

    for (const filter of this.filters) filter.addEventListener("input", () => this.filter());
    this.box.addEventListener("scroll", () => this.draw());
    addEventListener("resize", () => this.draw());
    this.box.addEventListener("click", (event) => {
      const row = event.target.closest(".row")?.row;
      if (row) this.choose(row);
    });
    this.box.addEventListener("keydown", (event) => this.press(event));
    this.filter();
  },

  offer(select, key, label) {
    const values = [...new Set(rows.map((row) => row[key]).filter(Boolean))];
    values.sort(new Intl.Collator("en", { numeric: true }).compare);
    for (const value of values) select.add(new Option(label(value), value));
    select.hidden = values.length < 2;
  },

  filter() {
    const [file, session, sender, type, severity] = this.filters.map((filter) => filter.value);
    const words = wordsOf(byId("search"));
    this.shown = rows.filter((row) =>
      (!file || row.file === file) && (!session || String(row.session) === session) && (!sender || row.src === sender) &&
      (!type || row.type === type) && (!severity || atLeast(row.severity, severity)) &&
      words.every((word) => searchText(row).includes(word)));
    const filtered = this.shown.length < rows.length;
    byId("count").textContent = filtered ? `${number(this.shown.length)} of ${number(rows.length)} match` : "";
    byId("rows").style.height = `${this.shown.length * this.ROW_HEIGHT}px`;
    this.choose(this.shown.includes(this.chosen) ? this.chosen : this.shown[0]);
  },

  /** Like choose, for a row that the filters may hide. */
  reveal(row, finding) {
    if (!this.shown.includes(row)) {
      for (const filter of this.filters) filter.value = "";
      this.filter();
    }
    this.box.scrollTop = (this.shown.indexOf(row) - 4) * this.ROW_HEIGHT;
    this.choose(row, finding);
  },

  choose(row, finding) {
    this.chosen = row;
    const top = this.shown.indexOf(row) * this.ROW_HEIGHT;
    this.box.scrollTop = Math.min(top, Math.max(this.box.scrollTop, top + this.ROW_HEIGHT - this.box.clientHeight));
    this.box.setAttribute("aria-activedescendant", row ? `row-${row.id}` : "");
    this.draw();
    detail.show(row, finding);
  },

  draw() {
    const first = Math.max(0, Math.floor(this.box.scrollTop / this.ROW_HEIGHT) - 10);
    const inView = this.shown.slice(first, first + 20 + Math.ceil(this.box.clientHeight / this.ROW_HEIGHT));
    fill(byId("rows"), inView.map((row, n) => this.rowElement(row, first + n)));
  },

  rowElement(row, position) {
    const marks = row.severity && counted(row.findings.filter((f) => f.severity === row.severity).length, row.severity);
    const cells = [String(row.frame), row.time?.toFixed(6), row.src, row.dst, row.type, row.info, marks];
    const made = element(`div.row.${row.severity}.${row.resumes ? "resumes" : ""}`, cells.map((c) => element("span", c)));
    Object.assign(made, { row, id: `row-${row.id}`, title: inputs.length > 1 ? row.file : "" });
    made.style.top = `${position * this.ROW_HEIGHT}px`;
    made.setAttribute("role", "option");
    made.setAttribute("aria-selected", row === this.chosen);
    return made;
  },

  press(event) {
    const step = STEPS[event.key];
    if (step) this.choose(stepped(this.shown, this.chosen, step));
    else if (event.key === "Enter") detail.tree.focus();
    else return;
    event.preventDefault();
  },

  /** The next message with a finding: 1 is forwards, -1 backwards. */
  seek(direction) {
    const at = this.shown.indexOf(this.chosen);
    const ahead = direction > 0 ? this.shown.slice(at + 1) : this.shown.slice(0, at).reverse();
    const row = ahead.find((each) => each.severity);
    if (row) this.choose(row);
  },
};

const STEPS = { ArrowDown: 1, j: 1, ArrowUp: -1, k: -1, PageDown: 10, PageUp: -10, End: Infinity, Home: -Infinity };

function stepped(items, current, step) {
  return items[Math.max(0, Math.min(items.length - 1, items.indexOf(current) + step))];
}
