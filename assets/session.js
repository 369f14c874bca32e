// The conversation with the server: send each change, then tick until the answer is complete.
(() => {
  const { actions, byId, write } = sisdash;
  const MAX_EDITS = 40;
  const PATIENCE = 4000; // milliseconds without an answer before asking again

  const session = (sisdash.session = { link: "", shownLink: "", page: "", guess: null });
  let opening = {};
  let edits = []; // made, but not yet answered
  let sent = null; // the request in flight
  let serial = 0;
  let shown = {}; // each control's properties, as last set or reported
  let last = {};
  let isStopped = false;
  let failures = 0;
  let timer;

  const later = (action, milliseconds) => {
    clearTimeout(timer);
    timer = setTimeout(action, milliseconds);
  };

  function send(isTick) {
    const { link, page, guess } = session;
    sent = { serial: ++serial, link, page, guess, edits: [...edits], is_tick: isTick };
    Object.assign(sent, { simulate: !isStopped, drawn: last.share ?? -1 });
    if (!isTick) byId("workbench").dataset.state = "pending";
    dash_clientside.set_props("request", { data: sent });
    later(() => {
      failures += 1;
      write("status", "No answer from the server. Trying again…");
      send(isTick);
    }, PATIENCE * Math.min(1 + failures / 2, 3));
  }

  session.edit = (control, value) => {
    // Of a run of moves of one control only the last counts, unless it has already been sent.
    const unsent = edits.length - (sent?.edits.length ?? 0);
    if (unsent > 0 && edits.at(-1)[0] === control) edits.pop();
    if (edits.length < MAX_EDITS) edits.push([control, value]);
    isStopped = false;
    if (!sent || sent.is_tick) send(false);
  };

  function receive(answer) {
    if (!answer || !sent) return;
    if (answer.refused) {
      [edits, sent] = [[], null];
      write("status", answer.refused);
      return later(() => send(false), PATIENCE);
    }
    if (answer.serial !== sent.serial) return;
    const wasEdited = sent.edits.length > 0;
    edits = edits.slice(sent.edits.length);
    [sent, last, failures] = [null, answer, 0];
    session.link = answer.link ?? session.link;
    session.shownLink = answer.shown_link ?? session.shownLink;
    if (answer.figures) {
      sisdash.plots.show(answer.figures, answer.awaits_simulation && !isStopped);
      sisdash.tables.show(answer.tables);
      for (const [id, text] of Object.entries(answer.texts)) write(id, text);
    }
    if (edits.length) return send(false);
    if (answer.controls) showControls(answer, wasEdited);
    goOn();
  }

  function goOn() {
    const hasMore = last.awaits_closures || (last.awaits_simulation && !isStopped);
    byId("workbench").dataset.state = hasMore ? "working" : "done";
    byId("progress").value = last.share;
    byId("stop").disabled = !last.awaits_simulation;
    byId("stop").textContent = isStopped && last.awaits_simulation ? "Resume" : "Stop";
    write("status", statusText());
    clearTimeout(timer);
    if (last.is_gone) later(() => send(!!hasMore), hasMore ? 0 : PATIENCE);
    else if (hasMore) later(() => send(true), last.is_busy ? 400 : 0);
  }

  function statusText() {
    const share = `${Math.floor(100 * last.share)}%`;
    if (!last.awaits_simulation) return last.awaits_closures ? "Computing closures…" : "Complete";
    if (isStopped) return `Stopped at ${share}`;
    return last.is_busy ? `Server busy: simulating slowly, ${share}` : `Simulating, ${share}`;
  }

  function showControls({ controls, captions, problems }, wasEdited) {
    if (opening.owns_address) {
      history.replaceState(null, "", "?" + [session.page, session.link].filter(Boolean).join("&"));
    }
    for (const [id, properties] of Object.entries(controls)) {
      const known = (shown[id] ??= {});
      const isNew = ([name, value]) => JSON.stringify(value) !== JSON.stringify(known[name]);
      const changed = Object.fromEntries(Object.entries(properties).filter(isNew));
      Object.assign(known, changed);
      if (Object.keys(changed).length && byId(id)) dash_clientside.set_props(id, changed);
    }
    for (const [id, text] of Object.entries(captions)) write(id, text);
    showProblems(problems, wasEdited);
    byId("workbench").classList.toggle("has-own-network", Boolean(controls.network.value));
    sisdash.live.follow(session.shownLink);
  }

  function showProblems(problems, wasEdited) {
    const boxes = [...document.querySelectorAll(".sidebar .problem")];
    const strays = [];
    for (const box of boxes) write(box.id, "");
    for (const [key, text] of Object.entries(problems)) {
      const box = byId(`${key}-problem`);
      if (!box || key === "link" || box.closest(".absent")) strays.push(text);
      else write(box.id, text);
      box?.closest("details")?.setAttribute("open", "");
    }
    write("link-problem", strays.join(" "));
    if (!last.is_gone || wasEdited) boxes.find((box) => box.textContent)?.scrollIntoView({ block: "nearest" });
  }

  window.dash_clientside = Object.assign(window.dash_clientside ?? {}, {
    sisdash: {
      open(data) {
        opening = data;
        Object.assign(session, { link: data.link, page: data.page });
        shown = structuredClone(data.controls ?? {});
        later(() => send(false), 0);
        return dash_clientside.no_update;
      },
      receive: (answer) => void receive(answer),
      change() {
        for (const { prop_id: property, value } of dash_clientside.callback_context.triggered) {
          const id = property.replace(/\.value$/, "");
          const known = shown[id];
          if (!known || JSON.stringify(known.value) === JSON.stringify(value)) continue;
          known.value = value;
          session.edit(id, value);
        }
      },
    },
  });

  actions.stop = () => {
    isStopped = !isStopped;
    if (sent && !sent.is_tick) return;
    sent = null;
    goOn();
  };
  actions["new-sample"] = () => session.edit("new-sample", true);

  actions.reveal = (button) => {
    const guess = document.querySelector("#guess input:checked, input#guess")?.value.trim();
    if (!guess) return write("marking", "Make a prediction first.");
    if (byId("guess").matches("input") && !/^[-−+]?[\d.,/]+\s*%?$/.test(guess)) {
      return write("marking", `“${guess}” is not a number; type one such as 0.25.`);
    }
    for (const input of [button, ...document.querySelectorAll(".question input")]) input.disabled = true;
    if (opening.pins && !byId("pin").matches("[aria-pressed=true]")) actions.pin(byId("pin"));
    byId("workbench").classList.add("revealed");
    byId("next")?.focus({ preventScroll: true });
    Object.assign(session, { guess, link: opening.revealed });
    [edits, isStopped] = [[], false];
    send(false);
  };
})();
