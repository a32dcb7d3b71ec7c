// A reader's scenario: their edits go to each view of the device, and the answers are combined.
(() => {
  const shared = (window.rfexposure ??= {});
  const distinct = (texts) => [...new Set(texts)];

  // `edits` are {input, rows, value}, with rows counted through all of the views.
  class Scenario {
    constructor(model, device, { edits = [], types = Object.create(null), ownRadios = [] } = {}) {
      Object.assign(this, { model, device });
      this.places = device.views.flatMap(({ modes }, view) => modes.map((_, row) => ({ view, row })));
      this.views = device.views.map((view, number) => {
        const own = ({ input, rows, value }) => ({ input, value, rows: input === "separation" ? [0] : this.rowsIn(number, rows) });
        return new shared.ViewScenario(model, view, { edits: edits.map(own), types, ownRadios });
      });
    }

    rowsIn(number, rows) {
      return rows.flatMap((row) => (this.places[row].view === number ? this.places[row].row : []));
    }

    value(input, place) {
      const { view, row } = this.places[place];
      return this.views[view].input(input)[row];
    }

    // Says what the figure of an input and row needs, if it no longer fits the row's other figures.
    misfit(input, place) {
      const { relations, inputs } = this.model;
      const { view, row } = this.places[place];
      return relations.find(([about, holds]) => about === inputs[input] && !this.views[view].sheet.column(holds)[row])?.[2];
    }

    answers() {
      const { passingRank, slack } = this.model;
      const withGainField = this.device.radios.flatMap(([, fields]) => fields.flatMap(([input, , rows]) => (input === "gain" ? rows : [])));
      return this.model.rules.map((rule) => {
        const parts = this.views.flatMap((each, number) => (each.view.rules.includes(rule.id) ? { ...each.answer(rule), view: each.view, number } : []));
        const worst = parts.reduce((a, b) => (b.rank > a.rank ? b : a));
        // Where one view fails without a figure, that of another would look like a pass.
        const [highest] = parts.filter(({ worstRatio }) => worst.rank <= passingRank || worstRatio > slack).sort((a, b) => b.worstRatio - a.worstRatio);
        return {
          id: rule.id,
          title: rule.title,
          verdict: worst.verdict,
          worstRatio: highest?.worstRatio ?? null,
          budgetLeft: highest?.budgetLeft ?? null,
          limiting: parts.flatMap(({ cases }) => cases).reduce((a, b) => ((b.failure - a.failure || b.ratio - a.ratio) > 0 ? b : a)).name,
          ratios: parts.flatMap(({ ratios }) => ratios),
          gains: parts.flatMap(({ gains }) => gains),
          headroom: parts.flatMap(({ bands, gains, gainBounds, view, number }) => {
            const ownRows = [...bands.keys()].slice(view.modes.length);
            return [...this.rowsIn(number, withGainField), ...ownRows].map((row) => ({ band: bands[row], gain: gains[row], bound: gainBounds[row] }));
          }),
          overCapDb: Math.max(...parts.map(({ overCapDb }) => overCapDb)),
          leastDistanceCm: parts[0].leastDistanceCm,
          workersDistanceCm: parts[1]?.leastDistanceCm ?? null,
          exceedsFartherOut: worst.rank <= passingRank && parts.some(({ exceedsFartherOut }) => exceedsFartherOut),
        };
      });
    }

    // Gives null for a device that has no conditions of use, because it does not pass.
    departures() {
      return this.device.views[0].use && distinct(this.views.flatMap((view) => view.departures()));
    }

    grants() {
      return this.device.grants.map((name, number) => ({ name, breaches: distinct(this.views.flatMap((view) => view.breaches(number))) }));
    }
  }

  shared.Scenario = Scenario;
  shared.startCheckers?.();
})();
