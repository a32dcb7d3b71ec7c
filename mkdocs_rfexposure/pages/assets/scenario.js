// A reader's scenario: their edits laid over a device's inputs, and the answers that follow.
(() => {
  const shared = (window.rfexposure ??= {});
  const range = (length) => Array.from({ length }, (_, index) => index);

  // `edits` are {input, rows, value}, `types` maps a radio to an antenna type, and each of
  // `ownRadios` maps input names to values.
  class Scenario {
    constructor(model, device, { edits = [], types = {}, ownRadios = [] } = {}) {
      Object.assign(this, { model, device, edits, types });
      this.radios = device.radios.map(([name]) => name);
      this.labels = [...device.labels];
      this.modes = [...device.modes];
      this.keys = structuredClone(device.keys);
      const declared = new shared.Sheet(model.steps, device.keys, device.inputs);
      this.inputs = {};
      for (const step of new Set([...Object.keys(device.inputs), ...Object.values(model.inputs)].map(Number))) {
        this.inputs[step] = [...declared.column(step)];
      }
      for (const { input, rows, value } of edits) {
        for (const row of rows) this.#set(input, row, value);
      }
      // With both populations, each radio is there a second time for workers.
      this.workers = new Set(device.workers);
      this.audiences = this.workers.size ? [false, true] : [false];
      ownRadios.forEach((radio, index) => this.audiences.forEach((forWorkers) => this.#addRadio(radio, index + 1, forWorkers)));
      this.hasOwnRadio = ownRadios.length > 0;
      this.sheet = new shared.Sheet(model.steps, this.keys, this.inputs);
    }

    #set(input, row, value) {
      this.inputs[this.model.inputs[input]][row] = value;
    }

    // It joins every set, and forms one with each radio that was in none.
    #addRadio(values, number, forWorkers) {
      const { keys, model } = this;
      const radio = this.radios.push(`Your radio ${number}`) - 1;
      this.labels.push(this.radios[radio] + (this.workers.size ? (forWorkers ? " (workers)" : " (public)") : ""));
      const workersCm = Math.min(...this.#rowsFor(true).map((row) => this.inputs[model.inputs.ownSeparation][row]));
      const isAlike = (other) => this.workers.has(other) === forWorkers;
      const row = this.modes.push("") - 1;
      const sets = this.sets();
      const alone = range(radio).filter((other) => isAlike(other) && !sets.some((set) => set.includes(other)));
      const joined = [...sets, ...alone.map((other) => [other])].map((set) => (isAlike(set[0]) ? [...set, radio] : set));
      keys.row.radio.push(radio);
      keys.row.mode.push(Math.max(...keys.row.mode) + 1);
      keys.radio.radio.push(radio);
      keys.set.set = range(joined.length);
      keys.member = { set: joined.flatMap((set, index) => set.map(() => index)), radio: joined.flat() };
      for (const [step, column] of Object.entries(this.inputs)) {
        const [level, byDefault] = model.steps[step];
        if (level === "row") column.push(byDefault);
      }
      for (const [input, value] of Object.entries(values)) this.#set(input, row, value);
      if (forWorkers) {
        this.workers.add(radio);
        this.#set("population", row, "occupational");
        this.#set("ownSeparation", row, workersCm);
      }
      // The site's reflection holds for any radio there. The declared spacing does not.
      this.#set("reflection", row, Math.max(...this.inputs[model.inputs.reflection]));
      this.#set("spacing", 0, model.none);
    }

    #rowsFor(forWorkers) {
      return this.keys.row.radio.flatMap((radio, row) => (this.workers.has(radio) === forWorkers ? row : []));
    }

    sets() {
      const { set, radio } = this.keys.member;
      return this.keys.set.set.map((key) => radio.filter((_, member) => set[member] === key));
    }

    // What the figure of an input and row needs, if it no longer fits the row's other figures.
    misfit(input, row) {
      const { relations, inputs } = this.model;
      return relations.find(([about, holds]) => about === inputs[input] && !this.sheet.column(holds)[row])?.[2];
    }

    answers() {
      return this.model.rules.map((rule) => {
        const column = (name) =>
          this.sheet.column(rule.steps[name]).map((value) => (value === this.model.none ? null : value));
        // For a scenario that fails, a distance is advice: open gains are solved again there.
        const solves = column("device_rank")[0] > this.model.passingRank && this.inputs[this.model.inputs.gain].includes(this.model.solveGain);
        const settled = solves ? this.sheet : this.sheet.edited({ [this.model.inputs.gain]: column("antenna_gain_dbi") });
        return {
          id: rule.id,
          title: rule.title,
          verdict: column("device_verdict")[0],
          worstRatio: column("worst_ratio")[0],
          budgetLeft: column("budget_left")[0],
          limiting: this.#limiting(column),
          ratios: column("ratio"),
          gains: column("shown_gain_dbi"),
          overCapDb: Math.max(0, ...column("over_cap_db")),
          gainBounds: column("gain_bound"),
          leastDistanceCm: (solves ? null : column("least_distance_cm")[0]) ?? this.#searchDistance(rule, column, settled, false),
          workersDistanceCm: this.workers.size ? this.#searchDistance(rule, column, settled, true) : null,
          exceedsFartherOut: column("device_rank")[0] <= this.model.passingRank && 
            this.audiences.some((forWorkers) => this.#exceedsFrom(rule, settled, forWorkers, Math.max(...this.#rowsFor(forWorkers).map((row) => column("separation_cm")[row])))),
        };
      });
    }

    #limiting(column) {
      const { labels: radios, modes, keys } = this;
      const cases = (rank, ratio, name) =>
        column(rank).map((value, index) => ({
          failure: Math.max(value, this.model.passingRank),
          ratio: column(ratio)[index] ?? (value > this.model.passingRank ? Infinity : 0),
          name: name(index),
        }));
      const sets = this.sets();
      return [
        ...cases("rank", "ratio", (row) => `${radios[keys.row.radio[row]]} ${modes[row]}`.trim()),
        ...cases("set_rank", "set_ratio", (set) => `${sets[set].map((r) => radios[r]).join(" + ")} transmitting simultaneously`),
      ].reduce((a, b) => ((b.failure - a.failure || b.ratio - a.ratio) > 0 ? b : a)).name;
    }

    // These follow assessment/trial.py. They move and judge only the public, or only workers.
    #cleared(sheet, input, others, forWorkers) {
      return { [input]: sheet.column(others).map((value, row) => (this.workers.has(this.keys.row.radio[row]) === forWorkers ? this.model.none : value)) };
    }

    #at(rule, sheet, forWorkers, separationCm) {
      const { separation, ownSeparation } = this.model.inputs;
      return sheet.edited({ [separation]: separationCm, ...this.#cleared(sheet, ownSeparation, rule.steps.separation_cm, forWorkers) });
    }

    #highest(sheet, ofRows, ofSets, forWorkers) {
      const sets = this.sets().flatMap((radios, set) => (this.workers.has(radios[0]) === forWorkers ? sheet.column(ofSets)[set] : []));
      return Math.max(0, ...[...this.#rowsFor(forWorkers).map((row) => sheet.column(ofRows)[row]), ...sets].filter(Number.isFinite));
    }

    #exceedsFrom(rule, sheet, forWorkers, distanceCm) {
      const nearestCm = Math.max(distanceCm, this.model.search.mobileCm);
      const unpinned = sheet.edited(this.#cleared(sheet, rule.pin, rule.pin, forWorkers));
      const nearest = this.#at(rule, unpinned, forWorkers, nearestCm);
      const peaksCm = new Set(nearest.column(rule.steps.peak_cm).filter((cm) => cm > nearestCm));
      const places = [nearest, ...[...peaksCm].map((cm) => this.#at(rule, unpinned, forWorkers, cm))];
      return places.some((there) => this.#highest(there, rule.steps.evaluated_term, rule.steps.set_evaluated, forWorkers) > this.model.slack);
    }

    // The same search as assessment/search.py.
    #searchDistance(rule, column, settled, forWorkers) {
      const { search, passingRank } = this.model;
      const passes = (steps) =>
        this.#highest(this.#at(rule, settled, forWorkers, steps / search.stepsPerCm), rule.steps.rank, rule.steps.set_rank, forWorkers) <= passingRank &&
        !this.#exceedsFrom(rule, settled, forWorkers, steps / search.stepsPerCm);
      const rows = this.#rowsFor(forWorkers);
      const [methods, fromCm, separationsCm] = ["method", "far_field_from_cm", "separation_cm"].map(column);
      const floorsCm = rows.filter((row) => rule.evaluations.includes(methods[row])).map((row) => fromCm[row]);
      let fails = Math.round(Math.max(0, ...floorsCm) * search.stepsPerCm) - 1;
      const declared = Math.ceil(Math.max(...rows.map((row) => separationsCm[row])) * search.stepsPerCm);
      const stages = search.outwardCm.map((cm) => Math.round(cm * search.stepsPerCm));
      for (let stage of [declared, ...stages.filter((steps) => steps >= declared)]) {
        if (!passes(stage)) {
          fails = stage;
          continue;
        }
        while (stage - fails > 1) {
          const middle = Math.floor((fails + stage) / 2);
          if (passes(middle)) stage = middle;
          else fails = middle;
        }
        return stage / search.stepsPerCm;
      }
      return null;
    }

    #levels() {
      return Object.keys(this.model.inputs).filter((name) => /^(power\d?|spectral|field)$/.test(name));
    }

    // Where the scenario leaves the conditions of use, whether it passes the limit or not.
    departures() {
      const { use } = this.device;
      const { inputs, steps, slack, rules } = this.model;
      const declared = new shared.Sheet(steps, this.device.keys, this.device.inputs);
      const separation = rules[0].steps.separation_cm;
      const found = this.hasOwnRadio ? ["Another transmitter operates at the same time"] : [];
      use.gains.forEach((allowed, row) => {
        const radio = this.labels[this.keys.row.radio[row]];
        const change = (name) => this.inputs[inputs[name]][row] - declared.column(inputs[name])[row];
        const separationCm = this.sheet.column(separation)[row];
        const asDeclared = separationCm === declared.column(separation)[row] && !use.isFartherOut;
        const keepCm = this.workers.has(this.keys.row.radio[row]) ? use.workersDistanceCm : use.distanceCm;
        if (!asDeclared && separationCm * slack < keepCm) found.push(`The separation is under ${keepCm} cm`);
        if (change("diameter") < 0) found.push(`${radio}: the dish is smaller than assessed`);
        if (this.#levels().some((name) => change(name) > 0)) found.push(`${radio}: the power is higher than assessed`);
        if (change("duty") > 0 || change("onTime") > 0 || change("period") < 0) found.push(`${radio}: the duty cycle is higher than assessed`);
        if (change("loss") < 0) found.push(`${radio}: the cable loss is lower than assessed`);
        const type = this.types[this.radios[this.keys.row.radio[row] % this.device.names.length]];
        const allowedDbi = allowed[use.types.indexOf(type) + 1];
        if (type && allowedDbi === null) found.push(`${radio}: this antenna type is not listed`);
        for (const name of Object.keys(inputs).filter((input) => /^gain\d?$/.test(input))) {
          const gainDbi = this.inputs[inputs[name]][row];
          const isOwn = !type && change(name) <= 0 && !use.overCap.includes(row);
          if (isOwn || typeof gainDbi !== "number" || (type && allowedDbi === null)) continue;
          if (allowedDbi === null) found.push(`${radio}: the gain is higher than assessed`);
          else if (gainDbi > allowedDbi + slack - 1) found.push(`${radio}: ${gainDbi} dBi is above the allowed ${Math.floor(allowedDbi * 100 + 1e-7) / 100} dBi`);
        }
      });
      return [...new Set(found)];
    }

    grants() {
      return this.device.grants.map((grant) => {
        const sheet = new shared.Sheet(this.model.steps, { row: { key: grant.rows } }, this.#grantInputs(grant));
        const figure = (name, piece) => String(Number(Number(sheet.column(this.model.inputs[name])[piece]).toFixed(3)));
        const breaches = this.model.breaches.flatMap(([step, text]) =>
          sheet.column(step).flatMap((occurs, piece) => {
            const radio = this.radios[this.keys.row.radio[grant.rows[piece]]];
            const facts = {
              gain: figure("highestGain", piece),
              granted_gain: figure("grantedGain", piece),
              granted_separation: figure("grantedSeparation", piece),
              type: this.types[radio] ?? (grant.declaredTypes[piece] || "(none declared)"),
              band: grant.bands[piece],
            };
            return occurs ? [`${radio}: ${text.replace(/\{(\w+)\}/g, (_, name) => facts[name])}`] : [];
          }),
        );
        return { name: grant.name, breaches: [...new Set(breaches)] };
      });
    }

    #grantInputs(grant) {
      const { inputs, rules, steps } = this.model;
      const declared = new shared.Sheet(steps, { row: { key: grant.rows } }, grant.inputs);
      const each = (name, value) => ({ [inputs[name]]: grant.rows.map((row, piece) => value(row, piece) ?? declared.column(inputs[name])[piece]) });
      const results = (name, row) => rules.map((rule) => this.sheet.column(rule.steps[name])[row]);
      const gainMoves = (row) =>
        this.inputs[inputs.gain][row] === this.model.solveGain ||
        this.edits.some(({ input, rows }) => input.startsWith("gain") && rows.includes(row));
      const furtherChains = (row) =>
        Object.keys(inputs).flatMap((name) => (/^gain\d/.test(name) ? this.inputs[inputs[name]][row] : [])).filter(Number.isFinite);
      const byType = (row, piece) =>
        grant.types.find(([type]) => type === this.types[this.radios[this.keys.row.radio[row]]])?.[1][piece];
      return {
        ...grant.inputs,
        ...Object.assign(...[...this.#levels(), "loss", "duty", "onTime", "period"].map((name) => each(name, (row) => this.inputs[inputs[name]][row]))),
        ...each("highestGain", (row) => (gainMoves(row) ? Math.max(...results("antenna_gain_dbi", row), ...furtherChains(row)) : null)),
        ...each("ownSeparation", (row) => results("separation_cm", row)[0]),
        ...each("typeGranted", (row, piece) => byType(row, piece)?.[0]),
        ...each("grantedGain", (row, piece) => byType(row, piece)?.[1]),
        ...each("coLocated", () => this.hasOwnRadio || null),
      };
    }
  }

  shared.Scenario = Scenario;
  shared.startCheckers?.();
})();
