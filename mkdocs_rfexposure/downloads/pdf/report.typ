// Lays out one rule set's report. All of its text is data, so none of it is read as markup.
#let data = json(bytes(sys.inputs.report))
#let accent = rgb(data.colour)
#let muted = rgb("#52606d")
#let hairline = 0.4pt + rgb("#b8c2cc")
#let shade = rgb("#eef1f5")
#let red = rgb("#9b1c1c")
#let green = rgb("#14602f")
#let inks = (exempt: green, complies: green, needs-evaluation: rgb("#7a4a00"), exceeds: red)
#let margin = 18mm
#let line-width = (if data.paper == "a4" { 210mm } else { 8.5in }) - 2 * margin
#let marks = (if data.draft { ("DRAFT",) } else { () }) + (if data.passes { () } else { ("DOES NOT PASS",) })

#set document(title: data.name + ": RF exposure report, " + data.market, author: data.company, date: none)
#set text(font: "Libertinus Serif", size: 10pt, fill: rgb("#1f2933"), hyphenate: false)
#set par(spacing: 0.85em, leading: 0.55em, linebreaks: "simple")
#set page(
  paper: if data.paper == "a4" { "a4" } else { "us-letter" },
  margin: (x: margin, top: 24mm, bottom: 20mm),
  header: block(width: 100%, stroke: (bottom: hairline), inset: (bottom: 4pt), {
    set text(size: 8.5pt, fill: muted)
    show "NOT THE FILED REPORT": set text(fill: red, weight: "bold")
    data.running.join("  ·  ")
    h(1fr)
    for mark in marks { text(fill: red, weight: "bold", mark) + h(1em) }
    data.market
  }),
  footer: {
    set text(size: 8.5pt, fill: muted)
    [RF exposure report · fingerprint #data.fingerprint]
    h(1fr)
    context [Page #counter(page).display() of #counter(page).final().first()]
  },
)
#show heading: set text(fill: accent, size: 12.5pt)
#show heading: set block(above: 1.4em, below: 0.7em)

// A long word in a narrow cell may break anywhere rather than run over its neighbour.
// A unit such as W/m², or a figure such as < 0.0001, stays whole.
#let fitted(words, room) = if words.len() <= 8 and words.contains(regex("/|^< ")) { box(words.replace(" ", "\u{a0}")) } else if words.len() <= room { words } else {
  show regex("[^\s]{" + str(room + 1) + ",}"): word => word.text.clusters().chunks(8).map(part => box(part.join())).join()
  words
}
#let caption(words) = if words != "" { block(sticky: true, above: 1.1em, below: 0.55em, strong(words)) }
#let note(words) = if words != "" { block(above: 0.6em, text(size: 8.5pt, fill: muted, words)) }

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

#let figures(part) = {
  // A character is about half as wide as the type is high.
  set text(size: calc.min(9pt, line-width / part.widths.sum() / 0.5))
  let styles = part.columns.map(column => column.last())
  let rooms = part.widths.map(width => calc.max(int(width), 12))
  table(
    columns: part.widths.map(width => width * 1fr),
    align: styles.map(style => horizon + if style == "figure" { right } else { left }),
    inset: (x: 0.35em, y: 0.42em),
    stroke: hairline,
    fill: (_, y) => if y == 0 { shade },
    table.header(..part.columns.map(column => text(weight: "bold", column.first().split(" ").map(box).join(" ")))),
    ..for (index, row) in part.rows.enumerate() {
      for (cell, style, room) in row.zip(styles, rooms) {
        let shown = if style != "verdict" { fitted(cell, room) } else if cell != "" {
          text(fill: inks.at(cell), data.verdict_labels.at(cell))
        }
        (if index == part.marked { text(weight: "bold", shown) } else { shown },)
      }
    },
  )
}

// A table of hundreds of rows comes as lines of text, which need far less memory than cells.
#let listing(part) = {
  set text(font: "DejaVu Sans Mono", size: calc.min(8pt, line-width / part.characters / 0.61), overhang: false)
  grid(
    columns: 1fr, inset: (y: 0.35em), stroke: (y: hairline), fill: (_, y) => if y == 0 { shade },
    grid.header(text(weight: "bold", part.heading)),
    ..part.rows.enumerate().map(((index, row)) => if index == part.marked { text(weight: "bold", row) } else { row }),
  )
}

#let facts(pairs) = grid(
  columns: (36mm, 1fr), inset: (y: 3.3pt), stroke: (y: hairline),
  ..for (label, fact) in pairs { (text(fill: muted, label), fitted(fact, 60)) },
)

#let working(part) = block(above: 1.1em, below: 1.1em, breakable: false, {
  show math.equation: set text(top-edge: "bounds", bottom-edge: "bounds")
  caption(part.caption)
  set text(size: 9.3pt)
  par(leading: 0.8em, part.given.map(((label, equation)) => box[#text(fill: muted, label) #h(2pt) $#typeset(equation)$]).join(h(14pt, weak: true)))
  grid(
    columns: (38mm, 1fr), align: left + horizon, row-gutter: 7pt, column-gutter: 5pt,
    ..for (label, sides) in part.lines {
      (
        text(fill: muted, label),
        sides.enumerate().map(((i, side)) => box(if i == 0 { $display(#typeset(side))$ } else { $display(= #typeset(side))$ })).join(" "),
      )
    },
  )
})

#let signatures(all) = for signers in all.chunks(3) {
  block(above: 1.3em, breakable: false, grid(
    columns: (1fr,) * 3, column-gutter: 8mm,
    ..signers.map(signer => {
      strong(signer.role)
      block(width: 100%, above: 11mm, stroke: (top: 0.5pt + muted), inset: (top: 4pt), text(
        size: 9pt,
        (signer.name, signer.title, "Date: " + signer.date).filter(part => part != "").map(part => fitted(part, 30)).join(linebreak()),
      ))
    }),
  ))
}

#let show-block(part, next: none) = {
  if part.kind == "text" {
    if part.tone == "note" { note(part.text) } else { block(sticky: next != none and next.kind == "table", part.text) }
  } else if part.kind == "facts" {
    facts(part.facts)
  } else if part.kind == "items" {
    caption(part.title)
    list(..part.items.map(item => if part.tone == "attention" { text(fill: red, weight: "bold", item) } else { item }))
  } else if part.kind == "notes" {
    set text(size: 8.8pt)
    caption(part.title)
    enum(..part.items)
  } else if part.kind == "signers" {
    signatures(part.signers)
  } else if part.kind in ("table", "listing") {
    block(above: 1.1em, below: 1.1em, breakable: part.rows.len() > 12 or part.rows.flatten().join().len() > 1500, {
      caption(part.caption)
      if part.kind == "table" { figures(part) } else { listing(part) }
      note(part.note)
    })
  } else if part.kind == "working" {
    working(part)
  } else if part.kind == "charts" {
    for svg in part.svgs { align(center, image(bytes(svg), format: "svg", alt: "Chart of exposure against distance", width: 105mm)) }
  } else {
    panic("this template cannot print a block of the kind " + part.kind)
  }
}

#grid(
  columns: (1fr, auto), align: horizon, gutter: 12pt,
  {
    if data.company != "" { text(size: 11pt, fill: muted, data.company) }
    block(above: 0.9em, below: 1.1em, text(size: 22pt, weight: "bold", fill: accent)[RF exposure report])
    text(size: 15pt, fitted(data.name, 50))
  },
  if data.logo != none { box(fill: accent, inset: 7pt, radius: 4pt, image(data.logo, alt: "Logo", height: 11mm)) },
)
#v(6pt)
#facts(data.cover)
#show-block(data.revisions)

#signatures(data.signers)

#for (number, section) in data.sections.enumerate(start: 1) {
  heading[#number #h(0.45em)#section.title]
  for (index, part) in section.blocks.enumerate() { show-block(part, next: section.blocks.at(index + 1, default: none)) }
}

#block(above: 1.7em, breakable: false, {
  heading[#(data.sections.len() + 1) #h(0.45em)Conclusion]
  block(width: 100%, inset: 8pt, stroke: 0.9pt + inks.at(data.verdict), strong(data.conclusion))
  note(data.disclaimer)
})

#if data.annexes.len() > 0 { pagebreak() }
#for section in data.annexes {
  block(breakable: section.blocks.last().kind != "signers", above: 1.7em, {
    heading(section.title)
    for part in section.blocks { show-block(part) }
  })
}
