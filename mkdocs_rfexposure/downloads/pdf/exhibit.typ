// Lays out an exhibit. All of its text is data, so none of it is read as markup.
#let data = json(bytes(sys.inputs.exhibit))
#let accent = rgb(data.colour)
#let muted = rgb("#52606d")
#let rule = rgb("#cbd2d9")
#let tones = (
  exempt: (rgb("#ddf3e4"), rgb("#14602f")),
  complies: (rgb("#ddf3e4"), rgb("#14602f")),
  needs-evaluation: (rgb("#ffe9c2"), rgb("#7a4a00")),
  exceeds: (rgb("#fbdada"), rgb("#9b1c1c")),
)
#let ids = data.identity.filter(fact => fact.at(0) in ("Model", "FCC ID", "IC"))

// A long word in a narrow cell may break anywhere rather than run over its neighbour.
#show regex("[^\s]{28,}"): word => word.text.clusters().map(box).join()

#set document(title: data.name + ": RF exposure assessment", author: data.company, date: none)
#set text(font: "Libertinus Serif", size: 10.5pt, fill: rgb("#1f2933"), hyphenate: false)
#set par(spacing: 0.9em)
#set page(
  paper: "us-letter",
  margin: (x: 18mm, top: 26mm, bottom: 20mm),
  header: {
    set text(size: 8.5pt, fill: muted)
    grid(
      columns: (1fr, 1fr),
      align: (left + bottom, right + bottom),
      gutter: 12pt,
      strong(data.name), ids.map(fact => fact.join(" ")).join("  ·  "),
    )
    v(-4pt)
    line(length: 100%, stroke: 0.5pt + rule)
  },
  footer: context {
    set text(size: 8.5pt, fill: muted)
    [RF exposure assessment · fingerprint #data.fingerprint]
    if data.draft [ · *DRAFT*]
    h(1fr)
    [Page #counter(page).display() of #counter(page).final().first()]
  },
)
#set heading(numbering: "1.1")
#show heading: set text(fill: accent)
#show heading.where(level: 1): set block(above: 1.7em, below: 0.8em)
#show heading.where(level: 2): set text(size: 11.5pt)
#show heading.where(level: 2): set block(above: 1.5em, below: 0.8em)

#let badge(verdict, size: 1em) = if verdict != "" {
  let (fill, ink) = tones.at(verdict)
  box(fill: fill, inset: (x: 4pt), outset: (y: 2.5pt), radius: 2pt, text(
    fill: ink, weight: "bold", size: size, data.verdict_labels.at(verdict),
  ))
}
#let caption(words) = if words != "" { block(sticky: true, above: 1.3em, below: 0.6em, strong(words)) }
#let note(words) = if words != "" { block(above: 0.7em, text(size: 8.5pt, fill: muted, words)) }

#let typeset(node) = {
  let (kind, ..parts) = node
  if kind in ("symbol", "word") {
    let name = parts.first()
    let base = if kind == "symbol" and name.clusters().len() == 1 { math.italic(symbol(name)) } else { math.upright(name) }
    if parts.len() > 1 { math.attach(base, b: math.upright(parts.last())) } else { base }
  } else if kind == "number" { math.upright(parts.first()) }
  else if kind == "sign" { if parts.first() == "," { $,$ } else { math.class("binary", parts.first()) } }
  else if kind == "unit" { h(0.25em) + math.upright(parts.first()) }
  else {
    let inner = parts.map(typeset)
    if kind == "frac" { math.frac(..inner) }
    else if kind == "power" { math.attach(inner.first(), t: inner.last()) }
    else if kind == "root" { math.sqrt(inner.first()) }
    else if kind == "group" { $lr((#inner.first()))$ }
    else { inner.join() }
  }
}

#let results-table(block) = {
  let wide = block.columns.len()
  set text(size: if wide > 10 { 7.5pt } else if wide > 7 { 8.3pt } else { 9.3pt })
  // A column's share of the width follows its longest cell, or its heading's longest word.
  let share(index) = {
    let (heading, style) = block.columns.at(index)
    let words = heading.split(" ").map(word => word.clusters().len() * 1.1)
    let cells = block.rows.map(row => row.at(index).clusters().len() + if style == "verdict" { 3 } else { 0 })
    calc.min(calc.max(..words, ..cells, 4), 30) + 2
  }
  table(
    columns: range(wide).map(index => share(index) * 1fr),
    align: (x, y) => (if block.columns.at(x).at(1) == "text" { left } else { right }) + (if y == 0 { bottom } else { horizon }),
    inset: (x: 3pt, y: 4pt),
    stroke: (_, y) => (bottom: if y == 0 { 0.8pt + accent } else { 0.4pt + rule }),
    table.header(..block.columns.map(column => strong(column.first()))),
    ..block.rows.enumerate().map(((index, row)) => row.zip(block.columns).map(((cell, column)) => table.cell(
      breakable: false,
      if column.last() == "verdict" { badge(cell) } else if index == block.marked { strong(cell) } else { cell },
    ))).flatten(),
  )
}

#let show-block(part) = {
  if part.kind == "text" {
    if part.tone == "note" { note(part.text) } else { block(sticky: true, part.text) }
  } else if part.kind == "items" {
    caption(part.title)
    list(..part.items)
  } else if part.kind == "table" {
    block(above: 1.3em, below: 1.2em, breakable: part.rows.len() > 8, { caption(part.caption); results-table(part); note(part.note) })
  } else if part.kind == "working" {
    block(above: 1em, below: 1.2em, breakable: false, {
      show math.equation: set text(top-edge: "bounds", bottom-edge: "bounds")
      caption(part.caption)
      set text(size: 9.5pt)
      par(leading: 0.9em, part.given.map(((label, equation)) => box[#text(fill: muted, label) #h(2pt) $#typeset(equation)$]).join(h(14pt, weak: true)))
      grid(
        columns: (38mm, 1fr), align: left + horizon, row-gutter: 8pt, column-gutter: 6pt,
        ..part.lines.map(((label, sides)) => (
          text(fill: muted, label),
          sides.enumerate().map(((i, side)) => box(if i == 0 { $display(#typeset(side))$ } else { $display(= #typeset(side))$ })).join(" "),
        )).flatten(),
      )
    })
  } else if part.kind == "charts" {
    block(above: 1.2em, grid(columns: (1fr, 1fr), gutter: 10mm, ..part.svgs.map(svg => layout(space => {
      let picture = bytes(svg.replace("<svg ", "<svg font-family=\"Libertinus Serif\" "))
      let full = image(picture, width: space.width)
      if measure(full).height > 200mm { image(picture, height: 200mm) } else { full }
    }))))
  }
}

#grid(
  columns: (1fr, auto), align: horizon, gutter: 12pt,
  {
    text(size: 11pt, fill: muted, data.company)
    block(above: 1em, below: 1.1em, text(size: 22pt, weight: "bold", fill: accent)[RF exposure assessment])
    text(size: 15pt, data.name)
  },
  if data.logo != none { box(fill: accent, inset: 7pt, radius: 4pt, image(data.logo, height: 11mm)) },
)
#v(4pt)
#if data.description != "" { par(data.description) }
#grid(
  columns: (38mm, 1fr), row-gutter: 6pt,
  ..(..data.identity, ("Fingerprint", data.fingerprint)).map(((label, fact)) => (text(fill: muted, label), fact)).flatten(),
)
#block(width: 100%, inset: 11pt, above: 1.3em, radius: 3pt, stroke: 0.8pt + tones.at(data.verdict).last(), {
  badge(data.verdict, size: 13pt)
  h(1fr)
  [#data.distance_label: #strong(data.distance) (#data.distance_note)]
  par(data.conclusion)
  if data.conditions != "" { par(strong(data.conditions + ".")) }
})
#results-table((
  columns: (("Market", "text"), ("Edition", "text"), ("Highest ratio or sum", "figure"), ("Distance to keep", "figure"), ("Verdict", "verdict")),
  rows: data.markets.map(m => (m.market, m.edition, m.used, m.least_distance, m.verdict)),
  marked: none,
))

#for chapter in data.chapters {
  heading(level: chapter.level - 1, chapter.title)
  chapter.blocks.map(show-block).join()
}

#block(above: 2.2em, breakable: false, {
  heading[Conclusion]
  par(data.conclusion)
  if data.conditions != "" { par(strong(data.conditions + ".")) }
  note(data.disclaimer)
  if data.signature != none {
    let signer = data.signature
    v(14mm)
    grid(
      columns: (2fr, 2fr, 1fr), column-gutter: 8mm, inset: (y: 4pt), align: bottom,
      [], (signer.name, signer.title).filter(part => part != "").join(", "), signer.date,
      ..("Signature", "Name and title", "Date").map(label => grid.cell(stroke: (top: 0.5pt + muted), text(size: 8.5pt, fill: muted, label))),
    )
  }
})
