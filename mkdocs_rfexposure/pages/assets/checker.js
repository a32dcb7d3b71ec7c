// The what-if form and its answers. Names are only ever set as text.
(() => {
  const shared = (window.rfexposure ??= {});
  // The calculation holds a duty cycle as a share.
  const scaleOf = (input) => (input === "duty" ? 100 : 1);
  const BY_MODE = ["power", "duty_cycle"];
  const OWN_RADIO = [
    ["low", "Lowest frequency", "2402"],
    ["high", "Highest frequency", "2480"],
    ["power", "Highest conducted power", "10"],
    ["gain", "Antenna gain", "2"],
    ["cable_loss", "Cable loss", "0"],
    ["duty", "Duty cycle", "100"],
  ];
  const MOST_OWN_RADIOS = 8;
  const PREFIX = "if.";

  function element(tag, properties = {}, ...children) {
    const made = Object.assign(document.createElement(tag), properties);
    made.append(...children.filter((child) => child));
    return made;
  }
  const button = (label, onclick) => element("button", { type: "button", className: "rfx-button", onclick }, label);
  const badge = (verdict, label) => element("span", { className: `rfx-badge rfx-${verdict}` }, label);

  // Gives a number, or throws what to write instead.
  function readNumber(text, [low, high], unit) {
    const plain = text.normalize("NFKC").replace(/[−–]/g, "-").trim();
    if (/^[-+]?[1-9]\d{0,2},\d{3}$/.test(plain)) {
      throw new RangeError(`Write ${plain.replace(",", ".")} or ${plain.replace(",", "")}.`);
    }
    const isNumber = /^[-+]?(\d+[.,]?\d*|[.,]\d+)$/.test(plain) && !/\p{No}/u.test(text);
    const value = isNumber ? Number(plain.replace(",", ".")) : NaN;
    if (!(low <= value && value <= high)) {
      throw new RangeError(`Enter a number from ${low.toLocaleString("en", { maximumFractionDigits: 6 })} to ${high.toLocaleString("en")}, in ${unit}.`);
    }
    return value;
  }

  class Checker {
    constructor(host, device, model) {
      Object.assign(this, { device, model });
      this.declared = new shared.Scenario(this.model, this.device);
      Object.assign(this, { hasWorkers: device.views.some((view) => view.isForWorkers), fields: [], selects: [], ownRadios: [], count: 0 });
      this.ownList = element("div");
      this.verdicts = element("div", { role: "status" });
      this.outcome = element("div", { className: "rfx-outcome" }, this.verdicts);
      // On a phone the answers are below the form, so the verdicts also stay in view beside it.
      this.strip = element("div", { className: "rfx-strip", ariaHidden: "true" });
      this.link = element("input", { readOnly: true, hidden: true, ariaLabel: "Link to this scenario" });
      this.notice = element("p", { className: "rfx-attention", hidden: true });
      this.addButton = button("Add a radio", () => {
        this.addRadio().fields[0].control.focus();
        this.update();
      });
      const share = button("Copy link", () => {
        Object.assign(this.link, { hidden: false, value: this.address() });
        shared.copy(this.link.value, this.link, share);
      });
      const form = element(
        "form",
        { oninput: () => this.update(), onsubmit: (event) => event.preventDefault() },
        element("fieldset", {}, element("div", { className: "rfx-fields" }, this.declaredField("", "separation", this.hasWorkers ? "Separation for the public" : "Separation", [0]))),
        ...this.device.names.map((name, key) => this.radioFields(name, ...this.device.radios[key])),
        this.ownList,
        element("p", { className: "rfx-actions" }, this.addButton, button("Reset", () => this.reset()), share),
        this.link,
        this.strip,
      );
      host.append(
        element("p", {}, element("strong", {}, "Your scenario, not the declared result. "), "Change a figure and the answers follow. It is not an approval."),
        this.notice,
        form,
        this.outcome,
      );
      this.restore(new URLSearchParams(location.search));
      this.show();
    }

    unitOf(input) {
      return this.model.editable[input].unit || "%";
    }

    labelled(label, control, ...after) {
      control.id = `rfx-field-${this.count++}`;
      return element("div", { className: "rfx-field" }, element("label", { htmlFor: control.id }, label), element("div", {}, control, ...after));
    }

    field(name, input, label, initial) {
      const control = element("input", { name, defaultValue: initial, autocomplete: "off", spellcheck: false });
      const message = element("span", { className: "rfx-error", id: `rfx-message-${this.count}` });
      control.setAttribute("aria-describedby", message.id);
      return { input, label, control, message, node: this.labelled(`${label} (${this.unitOf(input)})`, control, message) };
    }

    declaredField(radio, input, label, rows) {
      const value = this.declared.value(input, rows[0]);
      const initial = typeof value === "number" ? String(Number(input === "onTime" || input === "period" ? value : (value * scaleOf(input)).toFixed(6))) : value;
      const name = radio ? `${radio}.${label}` : input;
      const field = { ...this.field(name, input, label, initial), radio, rows, takesMax: value === this.model.solveGain };
      this.fields.push(field);
      return field.node;
    }

    radioFields(label, radio, fields) {
      const nodes = (byMode) => fields.filter(([input]) => BY_MODE.includes(this.model.editable[input].key) === byMode).map((field) => this.declaredField(radio, ...field));
      const grants = this.device.views.flatMap(({ grants, radios, keys }) => grants.filter((grant) => grant?.rows.some((row) => radios[keys.row.radio[row]] === radio)));
      const types = [...new Set(grants.flatMap((grant) => grant.types.map(([type]) => type)))];
      const select = element("select", { name: `${radio}.Antenna type` }, new Option("As declared", ""), ...types.map((type) => new Option(type, type)));
      if (types.length) this.selects.push({ radio, control: select });
      const antenna = [types.length > 0 && this.labelled("Antenna type", select), ...nodes(false)];
      const byMode = nodes(true);
      const hasGain = fields.some(([input]) => input === "gain");
      return element(
        "fieldset",
        {},
        element("legend", {}, label),
        !hasGain && element("small", {}, "Its figures hold for the antenna that it was tested with."),
        element("div", { className: "rfx-fields" }, ...antenna),
        byMode.length > 0 && element("details", {}, element("summary", {}, "Power and duty cycle"), element("div", { className: "rfx-fields" }, ...byMode)),
      );
    }

    addRadio(texts = []) {
      const fields = OWN_RADIO.map(([input, label, initial], i) => this.field(`own.${input}`, input, label, texts[i] ?? initial));
      const remove = button("Remove", () => {
        this.ownRadios.splice(this.ownRadios.indexOf(radio), 1);
        radio.node.remove();
        this.update();
        this.addButton.focus();
      });
      const legend = element("legend");
      const node = element("fieldset", {}, legend, element("div", { className: "rfx-fields" }, ...fields.map((f) => f.node)), element("p", { className: "rfx-actions" }, remove));
      const radio = { fields, legend, node };
      this.ownRadios.push(radio);
      this.ownList.append(node);
      return radio;
    }

    reset() {
      for (const { control } of this.fields) control.value = control.defaultValue;
      for (const { control } of this.selects) control.value = "";
      this.ownRadios = [];
      this.ownList.replaceChildren();
      this.notice.hidden = true;
      this.update();
    }

    address() {
      const address = new URL(location.href);
      const query = [...address.searchParams].filter(([name]) => !name.startsWith(PREFIX));
      for (const { control } of [...this.fields, ...this.selects]) {
        if (control.value !== (control.defaultValue ?? "")) query.push([PREFIX + control.name, control.value]);
      }
      for (const { fields } of this.ownRadios) query.push([`${PREFIX}own`, fields.map((f) => f.control.value).join("_")]);
      return Object.assign(address, { search: new URLSearchParams(query), hash: "what-if" }).href;
    }

    restore(query) {
      for (const [name, text] of [...query].filter(([name]) => name.startsWith(PREFIX))) {
        const { control } = [...this.fields, ...this.selects].find((f) => PREFIX + f.control.name === name) ?? {};
        if (name === `${PREFIX}own` && this.ownRadios.length < MOST_OWN_RADIOS) {
          this.addRadio(OWN_RADIO.map((_, i) => text.split("_")[i] ?? ""));
        } else if (control && (!control.options || [...control.options].some((option) => option.value === text))) {
          control.value = text;
          control.closest("details")?.setAttribute("open", "");
        } else {
          Object.assign(this.notice, { hidden: false, textContent: "Part of this link no longer fits the device, and was left out. Check each figure." });
        }
      }
    }

    mark({ control, message }, text) {
      message.textContent = text;
      control.ariaInvalid = text ? "true" : null;
      if (text) this.valid = false;
    }

    read(field) {
      const { control, input, takesMax } = field;
      this.mark(field, "");
      if (takesMax && control.value.trim().toLowerCase() === this.model.solveGain) return this.model.solveGain;
      try {
        const bounds = this.model.editable[input].bounds.map((bound) => bound * scaleOf(input));
        return readNumber(control.value, bounds, this.unitOf(input)) / scaleOf(input);
      } catch (error) {
        if (!(error instanceof RangeError)) throw error;
        return this.mark(field, error.message);
      }
    }

    // Gives nothing while an entry is bad.
    scenario() {
      this.valid = true;
      const edits = this.fields.flatMap((field) => {
        const edited = field.control.value !== field.control.defaultValue;
        field.control.classList.toggle("rfx-edited", edited);
        this.mark(field, "");
        return edited ? [{ input: field.input, rows: field.rows, value: this.read(field) }] : [];
      });
      const ownRadios = this.ownRadios.map(({ fields, legend }, index) => {
        legend.textContent = `Your radio ${index + 1}, transmitting simultaneously with the others`;
        const values = Object.fromEntries(fields.map((field) => [field.input, this.read(field)]));
        if (values.low > values.high) this.mark(fields[1], "This must not be below the lowest frequency.");
        return values;
      });
      const types = Object.create(null);
      for (const { radio, control } of this.selects) if (control.value) types[radio] = control.value;
      if (!this.valid) return false;
      const scenario = new shared.Scenario(this.model, this.device, { edits, types, ownRadios });
      for (const field of this.fields) {
        const needs = field.rows.map((row) => scenario.misfit(field.input, row)).find(Boolean);
        if (needs) this.mark(field, `Enter ${needs}.`);
      }
      return this.valid && scenario;
    }

    update() {
      this.link.hidden = true;
      this.show();
      // Safari refuses more than a hundred of these in a few seconds.
      clearTimeout(this.timer);
      this.timer = setTimeout(() => this.outcome.isConnected && history.replaceState(history.state, "", this.address()), 200);
    }

    show() {
      const scenario = this.scenario();
      this.addButton.disabled = this.ownRadios.length >= MOST_OWN_RADIOS;
      const answers = scenario ? scenario.answers() : [];
      const departures = scenario && scenario.departures();
      this.verdicts.replaceChildren(
        ...(scenario
          ? [
              ...answers.map((answer) => this.marketCard(answer)),
              ...(departures ? [this.keepsToCard("Conditions of use", "the conditions", departures)] : []),
              ...scenario.grants().map(({ name, breaches }) => this.keepsToCard(name, "the grant", breaches)),
            ]
          : [element("p", { className: "rfx-attention" }, "No result. Correct the marked entries first.")]),
      );
      const { rules, verdictLabels } = this.model;
      this.strip.replaceChildren(
        "Your scenario:",
        ...answers.map(({ verdict }, i) => element("span", {}, `${rules[i].name} `, badge(verdict, verdictLabels[verdict]))),
        ...(departures?.length ? [badge("needs-evaluation", "Outside the conditions")] : []),
      );
      const headroom = scenario && this.gainTable(answers);
      this.verdicts.nextSibling?.remove();
      if (headroom) this.outcome.append(headroom);
    }

    marketCard({ id, title, verdict, limiting, worstRatio, budgetLeft, leastDistanceCm, workersDistanceCm, overCapDb, exceedsFartherOut }) {
      const { slack, none, verdictLabels, boundWords } = this.model;
      // Each is rounded away from a pass, so that an excess never reads as 100 %.
      const used = worstRatio === null ? "no figure" : `${(100 * (worstRatio > slack ? Math.max(worstRatio, 1.001) : worstRatio)).toFixed(1)} % of the ${boundWords[verdict]}`;
      const facts = {
        "Limiting case": `${limiting}, ${used}`,
        "Budget left": budgetLeft === null ? none : `${(Math.floor(1000 * budgetLeft * slack) / 10).toFixed(1)} %`,
        "Minimum separation": leastDistanceCm === null ? "none found" : `${leastDistanceCm} cm`,
        ...(this.hasWorkers && { "For workers": workersDistanceCm === null ? "none found" : `${workersDistanceCm} cm` }),
      };
      const card = element(
        "div",
        { className: "rfx-card" },
        element("p", {}, element("strong", {}, title), badge(verdict, verdictLabels[verdict])),
        overCapDb > 0 && element("p", { className: "rfx-conditions" }, `Radiated power is ${overCapDb.toPrecision(3)} dB over its legal cap`),
        exceedsFartherOut && element("p", { className: "rfx-conditions" }, "It passes here, but exceeds the limit farther out"),
        ...this.device.conditions.map((text) => element("p", { className: "rfx-conditions" }, text[0].toUpperCase() + text.slice(1))),
        element("dl", {}, ...Object.entries(facts).flatMap(([term, fact]) => [element("dt", {}, term), element("dd", {}, fact)])),
      );
      Object.assign(card.dataset, { rules: id, verdict });
      return card;
    }

    keepsToCard(name, what, breaches) {
      const within = breaches.length === 0;
      return element(
        "div",
        { className: "rfx-card" },
        element("p", {}, element("strong", {}, name[0].toUpperCase() + name.slice(1)), badge(within ? "complies" : "needs-evaluation", `${within ? "Within" : "Outside"} ${what}`)),
        !within && element("ul", {}, ...breaches.map((breach) => element("li", {}, breach))),
      );
    }

    gainTable(answers) {
      const bands = [...new Set(answers.flatMap(({ headroom }) => headroom.map(({ band }) => band)))];
      const largest = ({ headroom }, band) => {
        const rows = headroom.filter((row) => row.band === band);
        if (!rows.length || rows.some(({ bound }) => bound === null)) return this.model.none;
        if (rows.some(({ bound }) => bound === this.model.noGain)) return "none";
        const known = rows.map(({ gain }) => gain).filter(Number.isFinite);
        return known.length ? Math.min(...known).toFixed(2).replace("-", "−") : "any";
      };
      const row = (tag, label, cells) => element("tr", {}, element(tag, { className: "rfx-text" }, label), ...cells.map((cell) => element(tag, {}, cell)));
      const table = element(
        "table",
        { className: "rfx-table" },
        element("caption", {}, "Gain at which a limit is reached, one radio at a time (dBi)"),
        element("thead", {}, row("th", "Band", this.model.rules.map((rule) => rule.name))),
        element("tbody", {}, ...bands.map((band) => row("td", band, answers.map((answer) => largest(answer, band))))),
      );
      const note = element("p", { className: "rfx-note" }, "This is headroom, and no permission. The conditions of use say which antennas may be used.");
      const open = this.outcome.querySelector("details")?.open ?? false;
      return element("details", { hidden: !bands.length, open }, element("summary", {}, "Headroom"), element("div", { className: "rfx-scroll" }, table), note);
    }
  }

  // Instant navigation loads a page's scripts in any order, so each of them calls this.
  shared.startCheckers = () => {
    for (const host of document.querySelectorAll("[data-rfx-checker]:empty")) {
      const device = JSON.parse(host.dataset.rfxChecker);
      const model = shared.models?.[device.model];
      if (model && shared.Sheet && shared.ViewScenario && shared.Scenario) {
        new Checker(host, device, model);
        host.parentNode.querySelector("[data-rfx-no-script]").hidden = true;
      }
    }
  };
  shared.startCheckers();
})();
