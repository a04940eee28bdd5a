// The page as a whole: its links, searches, keys, theme and printing.
const root = document.documentElement;
const all = (selector, within = document) => [...within.querySelectorAll(selector)];

/** A link to a message is #message-ROW, or #message-ROW-FINDING. Says whether it was one. */
function follow(hash) {
  const [, id, index] = hash.match(/^#message-(\d+)(?:-(\d+))?$/) ?? [];
  const row = rows.find((each) => String(each.id) === id);
  if (!row) return false;
  byId("messages").scrollIntoView();
  list.reveal(row, row.findings[index]);
  list.box.focus({ preventScroll: true });
  return true;
}

function matches(holder, words) {
  const text = holder.textContent.toLowerCase();
  return words.every((word) => text.includes(word));
}

function filterFindings() {
  const words = wordsOf(byId("finding-search"));
  const findings = all(".finding");
  for (const each of findings) {
    each.hidden = !(atLeast(each.dataset.severity, byId("finding-severity").value) && matches(each, words));
  }
  for (const fold of all("#findings .others")) {
    fold.hidden = !fold.querySelector(".finding:not([hidden])");
    fold.open = words.length > 0;
  }
  const hidden = findings.filter((each) => each.hidden).length;
  Object.assign(byId("findings-hidden"), { hidden: !hidden, textContent: `The filter hides ${hidden} of ${findings.length}.` });
}

function filterRules() {
  const words = wordsOf(byId("rule-search"));
  for (const block of all("details.rules")) {
    const lines = all("tbody tr", block);
    for (const line of lines) line.hidden = !matches(line, words);
    const found = lines.filter((line) => !line.hidden).length;
    block.querySelector(".matches").textContent = words.length ? `; the search finds ${found}` : "";
    block.open = words.length ? found > 0 : block.openAtFirst;
  }
}

function press(event) {
  if (event.ctrlKey || event.metaKey || event.altKey) return;
  if (event.target === byId("search") && event.key === "Enter") list.box.focus();
  if (event.target.matches("input, select") || !["/", "n", "p"].includes(event.key)) return;
  event.preventDefault();
  byId("messages").scrollIntoView();
  (event.key === "/" ? byId("search") : list.box).focus({ preventScroll: true });
  if (event.key !== "/") list.seek(event.key === "n" ? 1 : -1);
}

/** Paper cannot be unfolded. The folded rules are printed last, so that the findings stay near the front. */
function fillAppendix() {
  const copies = all("#rules details:not([open])").map((block) => Object.assign(block.cloneNode(true), { open: true }));
  for (const line of copies.flatMap((copy) => all("tr", copy))) line.hidden = false;
  fill(byId("appendix"), copies.length ? [element("h2", "Appendix: the other rules"), ...copies] : []);
}

function start() {
  root.classList.add("running");
  const system = matchMedia("(prefers-color-scheme: dark)");
  (system.onchange = () => root.classList.toggle("dark", system.matches))();
  byId("theme").addEventListener("click", () => root.classList.toggle("dark"));

  detail.start();
  list.start();
  const gravest = SEVERITIES.map((level) => rows.find((row) => row.severity === level)).find(Boolean);
  if (gravest) list.reveal(gravest);
  for (const diagram of all(".sequence")) {
    const session = diagram.closest("details");
    session.addEventListener("toggle", () => drawSequence(diagram));
    if (session.open) drawSequence(diagram);
  }

  for (const block of all("details.rules")) block.openAtFirst = block.open;
  byId("rule-search").addEventListener("input", filterRules);
  for (const id of ["finding-search", "finding-severity"]) byId(id).addEventListener("input", filterFindings);
  addEventListener("keydown", press);
  addEventListener("beforeprint", fillAppendix);
  addEventListener("afterprint", () => fill(byId("appendix"), []));
  addEventListener("hashchange", () => follow(location.hash));
  // A second click on the same link changes no hash.
  addEventListener("click", ({ target }) => target.closest("a")?.hash === location.hash && follow(location.hash));
  follow(location.hash);
}

start();
