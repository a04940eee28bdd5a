// A session's sequence diagram, drawn when the session is first opened.
function drawSequence(diagram) {
  const steps = diagram.querySelector(".steps");
  if (steps.firstChild) return;
  const { session, address, port, messages } = diagram.dataset;
  const gap = (text) => element("div.step.gap", element("span"), element("div.between", text));
  let place = 0;
  let keepalives = 0; // in a row, without a finding

  const foldKeepalives = () => {
    if (keepalives > KEEPALIVES_DRAWN) steps.append(gap(counted(keepalives - KEEPALIVES_DRAWN, "more Keepalive")));
    keepalives = 0;
  };
  const skipTo = (next) => {
    if (next <= place + 1) return;
    foldKeepalives();
    steps.append(gap(`${counted(next - place - 1, "message")} left out`));
  };

  for (const row of rows.filter((each) => String(each.session) === session)) {
    skipTo(row.place);
    place = row.place || place;
    if (row.type === "Keepalive" && !row.severity) keepalives += 1;
    else foldKeepalives();
    const fromLeft = row.src === address && (row.port === null || String(row.port) === port);
    if (keepalives <= KEEPALIVES_DRAWN) steps.append(stepOf(row, fromLeft));
  }
  skipTo(Number(messages) + 1);
  foldKeepalives();
}

const KEEPALIVES_DRAWN = 4;

function stepOf(row, fromLeft) {
  const faults = row.findings.filter((each) => each.severity !== "note");
  const rules = new Map(faults.map((each) => [each.rule, each.severity]));
  const marks = [...rules].map(([rule, severity]) => element(`span.pill.${severity}`, `${severity}: ${rule}`));
  const body = row.type
    ? element("div.arrow", element("div", element("b", row.type), row.info))
    : element("div.event", element("b", `${row.src}: `), row.info);
  const step = element(`a.step.${row.severity}.${fromLeft ? "" : "leftward"}`,
    element("span.when", element("span", String(row.frame)), element("span", `${row.time?.toFixed(3)} s`)),
    element("div.between", body, marks.length > 0 && element("div.marks", marks)));
  return Object.assign(step, { href: `#message-${row.id}`, title: row.info });
}
