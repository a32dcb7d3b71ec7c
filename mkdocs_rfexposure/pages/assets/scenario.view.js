// One view of a device with a reader's edits: its results, distances, conditions and grants.
(() => {
  const shared = (window.rfexposure ??= {});
  const range = (length) => Array.from({ length }, (_, index) => index);

  // `edits` are {input, rows, value}, with this view's own row numbers. `types` maps a radio to an
  // antenna type, and each of `ownRadios` maps input names to values.
  class ViewScenario {
    constructor(model, view, { edits, types, ownRadios }) {
      Object.assign(this, { model, view, edits, types, hasOwnRadio: ownRadios.length > 0 });
      Object.assign(this, structuredClone({ keys: view.keys, labels: view.labels, modes: view.modes }));
      this.declared = new shared.Sheet(model.steps, view.keys, view.inputs);
      const steps = new Set([...Object.keys(view.inputs), ...Object.values(model.inputs)].map(Number));
      this.inputs = Object.fromEntries([...steps].map((step) => [step, [...this.declared.column(step)]]));
      for (const { input, rows, value } of edits) {
        for (const row of rows) this.input(input)[row] = value;
      }
      // A lab's result does not hold for an antenna of another type.
      this.input("antenna").forEach((kind, row, kinds) => (kinds[row] = types[this.#radioOf(row)]?.toLowerCase() ?? kind));
      ownRadios.forEach((values, index) => this.#addRadio(values, index + 1));
      this.sheet = new shared.Sheet(model.steps, this.keys, this.inputs);
    }

    input(name) {
      return this.inputs[this.model.inputs[name]];
    }

    #names(key) {
      return Object.keys(this.model.editable).filter((name) => this.model.editable[name].key === key);
    }

    #labelOf(row) {
      return this.labels[this.keys.row.radio[row]];
    }

    #radioOf(row) {
      return this.view.radios[this.keys.row.radio[row]];
    }

    #sets() {
      const { set, radio } = this.keys.member;
      return this.keys.set.set.map((key) => radio.filter((_, member) => set[member] === key));
    }

    // It joins every set, and forms one with each radio that was in none.
    #addRadio(values, number) {
      const { keys, model } = this;
      const radio = this.labels.push(`Your radio ${number}${this.view.people}`) - 1;
      const row = this.modes.push("") - 1;
      const sets = this.#sets();
      const alone = range(radio).filter((other) => !sets.some((set) => set.includes(other)));
      const joined = [...sets, ...alone.map((other) => [other])].map((set) => [...set, radio]);
      keys.row.radio.push(radio);
      keys.row.mode.push(Math.max(...keys.row.mode) + 1);
      keys.radio.radio.push(radio);
      keys.set.set = range(joined.length);
      keys.member = { set: joined.flatMap((set, index) => set.map(() => index)), radio: joined.flat() };
      const separationsCm = this.input("ownSeparation").map((cm) => (cm === model.none ? this.input("separation")[0] : cm));
      const forWorkers = this.view.isForWorkers && { population: "occupational", ownSeparation: Math.min(...separationsCm) };
      // The site's reflection holds for any radio there. The declared spacing does not.
      const given = { ...values, ...forWorkers, reflection: Math.max(...this.input("reflection")) };
      for (const [step, column] of Object.entries(this.inputs)) {
        const [level, byDefault] = model.steps[step];
        if (level === "row") column.push(byDefault);
      }
      for (const [name, value] of Object.entries(given)) this.input(name)[row] = value;
      this.input("spacing")[0] = model.none;
    }

    answer(rule) {
      const { none, passingRank, solveGain, inputs } = this.model;
      const column = (name) => this.sheet.column(rule.steps[name]).map((value) => (value === none ? null : value));
      const [rank] = column("device_rank");
      // For a scenario that fails, a distance is advice: open gains are solved again there.
      const solves = rank > passingRank && this.input("gain").includes(solveGain);
      const settled = solves ? this.sheet : this.sheet.edited({ [inputs.gain]: column("antenna_gain_dbi") });
      const edges = (row) => [...new Set([this.input("low")[row], this.input("high")[row]])].join("–");
      return {
        rank,
        verdict: column("device_verdict")[0],
        worstRatio: column("worst_ratio")[0],
        budgetLeft: column("budget_left")[0],
        cases: this.#cases(column),
        ratios: column("ratio"),
        gains: column("shown_gain_dbi"),
        gainBounds: column("gain_bound"),
        bands: this.modes.map((_, row) => `${this.#labelOf(row)}, ${edges(row)} MHz`),
        overCapDb: Math.max(0, ...column("over_cap_db")),
        leastDistanceCm: (solves ? null : column("least_distance_cm")[0]) ?? this.#searchDistance(rule, column, settled),
        exceedsFartherOut: rank <= passingRank && this.#exceedsFrom(rule, settled, Math.max(...column("separation_cm"))),
      };
    }

    // Gives each mode and each sum, with how badly it fails and its ratio.
    #cases(column) {
      const { passingRank } = this.model;
      const cases = (ranks, ratios, name) =>
        ranks.map((rank, index) => ({
          failure: Math.max(rank, passingRank),
          ratio: ratios[index] ?? (rank > passingRank ? Infinity : 0),
          name: name(index),
        }));
      const sets = this.#sets();
      return [
        ...cases(column("rank"), column("ratio"), (row) => `${this.#labelOf(row)} ${this.modes[row]}`.trim()),
        ...cases(column("set_rank"), column("set_ratio"), (set) => `${sets[set].map((radio) => this.labels[radio]).join(" + ")} transmitting simultaneously`),
      ];
    }

    // These three follow assessment/trial.py and assessment/search.py.
    #at(sheet, separationCm) {
      const { inputs, none } = this.model;
      return sheet.edited({ [inputs.separation]: separationCm, [inputs.ownSeparation]: none });
    }

    #exceedsFrom(rule, sheet, distanceCm) {
      const nearestCm = Math.max(distanceCm, this.model.search.mobileCm);
      const nearest = this.#at(sheet.edited({ [rule.pin]: this.model.none }), nearestCm);
      const peaksCm = new Set(nearest.column(rule.steps.peak_cm).filter((cm) => cm > nearestCm));
      const places = [nearest, ...[...peaksCm].map((cm) => this.#at(nearest, cm))];
      return places.some((there) => there.column(rule.steps.evaluated_ratio)[0] > this.model.slack);
    }

    #searchDistance(rule, column, settled) {
      const { search, passingRank } = this.model;
      const passes = (steps) =>
        this.#at(settled, steps / search.stepsPerCm).column(rule.steps.device_rank)[0] <= passingRank &&
        !this.#exceedsFrom(rule, settled, steps / search.stepsPerCm);
      const methods = column("method");
      const floorsCm = column("far_field_from_cm").filter((_, row) => rule.evaluations.includes(methods[row]));
      let fails = Math.round(Math.max(0, ...floorsCm) * search.stepsPerCm) - 1;
      const declared = Math.ceil(Math.max(...column("separation_cm")) * search.stepsPerCm);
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

    // Says where the scenario leaves the conditions of use, whether it passes the limit or not.
    departures() {
      const { use } = this.view;
      const { inputs, editable, slack } = this.model;
      const separation = this.#rules()[0].steps.separation_cm;
      const found = this.hasOwnRadio ? ["Another transmitter operates at the same time"] : [];
      use.gains.forEach((ownTypeDbi, row) => {
        const radio = this.#labelOf(row);
        const isWorse = (name) => editable[name].worse * (this.input(name)[row] - this.declared.column(inputs[name])[row]) > 0;
        const separationCm = this.sheet.column(separation)[row];
        const asDeclared = separationCm === this.declared.column(separation)[row] && !use.isFartherOut;
        if (!asDeclared && separationCm * slack < use.distanceCm) found.push(`The separation is under ${use.distanceCm} cm`);
        // The conditions give figures of their own for distances and gains. All else is as declared.
        for (const [name, { key, worseWords }] of Object.entries(editable)) {
          if (!["separation", "antenna_spacing", "gain"].includes(key) && isWorse(name)) found.push(`${radio}: the ${worseWords} than assessed`);
        }
        const type = this.types[this.#radioOf(row)];
        const allowedDbi = type ? use.types.find(([kind]) => kind === type)[1][use.bands[row]] : ownTypeDbi;
        if (type && allowedDbi === null) found.push(`${radio}: this antenna type is not listed`);
        for (const name of this.#names("gain")) {
          const gainDbi = this.input(name)[row];
          const isOwn = !type && this.declared.column(inputs[name])[row] !== this.model.solveGain && !isWorse(name) && !use.overCap.includes(row);
          if (isOwn || typeof gainDbi !== "number" || (type && allowedDbi === null)) continue;
          if (allowedDbi === null) found.push(`${radio}: the gain is higher than assessed`);
          else if (gainDbi > allowedDbi + slack - 1) found.push(`${radio}: ${gainDbi} dBi is above the allowed ${Math.floor(allowedDbi * 100 + 1e-7) / 100} dBi`);
        }
      });
      return found;
    }

    #rules() {
      return this.model.rules.filter(({ id }) => this.view.rules.includes(id));
    }

    breaches(number) {
      const grant = this.view.grants[number];
      if (!grant) return [];
      const sheet = new shared.Sheet(this.model.steps, { row: { key: grant.rows } }, this.#grantInputs(grant));
      const figure = (name, piece) => String(Number(Number(sheet.column(this.model.inputs[name])[piece]).toFixed(3)));
      return this.model.breaches.flatMap(([step, text]) =>
        sheet.column(step).flatMap((occurs, piece) => {
          const radio = this.#radioOf(grant.rows[piece]);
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
    }

    #grantInputs(grant) {
      const { inputs, editable, steps, solveGain } = this.model;
      const declared = new shared.Sheet(steps, { row: { key: grant.rows } }, grant.inputs);
      const each = (name, value) => ({ [inputs[name]]: grant.rows.map((row, piece) => value(row, piece) ?? declared.column(inputs[name])[piece]) });
      const results = (name, row) => this.#rules().map((rule) => this.sheet.column(rule.steps[name])[row]);
      const [, ...furtherGains] = this.#names("gain");
      const gainMoves = (row) => this.input("gain")[row] === solveGain || this.edits.some(({ input, rows }) => editable[input].key === "gain" && rows.includes(row));
      const furtherChains = (row) => furtherGains.map((name) => this.input(name)[row]).filter(Number.isFinite);
      const byType = (row, piece) => grant.types.find(([type]) => type === this.types[this.#radioOf(row)])?.[1][grant.bands[piece]];
      const followed = Object.keys(editable).filter((name) => !["frequency", "separation", "antenna_spacing", "gain"].includes(editable[name].key));
      return {
        ...grant.inputs,
        ...Object.assign(...followed.map((name) => each(name, (row) => this.input(name)[row]))),
        ...each("highestGain", (row) => (gainMoves(row) ? Math.max(...results("antenna_gain_dbi", row), ...furtherChains(row)) : null)),
        ...each("ownSeparation", (row) => results("separation_cm", row)[0]),
        ...each("typeGranted", (row, piece) => byType(row, piece)?.[0]),
        ...each("grantedGain", (row, piece) => byType(row, piece)?.[1]),
        ...each("coLocated", () => this.hasOwnRadio || null),
      };
    }
  }

  shared.ViewScenario = ViewScenario;
  shared.startCheckers?.();
})();
