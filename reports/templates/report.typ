// Lays out `Document.as_data`. Every text arrives as a string, which typst never reads as markup.
#let report = json(bytes(sys.inputs.report))
#let (ink, quiet, rule, wash) = ("#1f262d", "#56606a", "#c9d0d6", "#eef1f4").map(rgb)

// A word stays whole unless it is wider than a line, as with CSS's `overflow-wrap`.
#let wrapping(letters, body) = {
  show regex("[^\s\p{Han}\p{Hiragana}\p{Katakana}]{" + str(letters) + ",}"): word => {
    let pieces = word.text.clusters().chunks(3).map(piece => piece.join()).join(h(0.001pt))
    // A box cannot go on over a page.
    if word.text.len() > 45 { pieces } else { box(pieces) }
  }
  body
}

#let toned(it) = {
  if it.tone == "caution" { text(fill: rgb("#8f3e00"), weight: "bold", it.text) }
  else if it.tone == "quiet" { text(fill: quiet, it.text) }
  else if it.tone == "strong" { strong(it.text) }
  else { it.text }
}

// What cannot break and is taller than a page would be cut off.
#let together(most, body) = layout(space => {
  let tall = measure(body, width: space.width).height > most
  block(breakable: tall, width: 100%, body)
})
#let is-short(cell) = cell.text.len() < 300 and cell.text.split("\n").len() < 8

#let header-row(names) = table.header(
  ..names.map(name => table.cell(fill: wash, align: bottom, strong(name))),
)

#let data-table(part) = {
  set text(size: 8.5pt)
  let drawn = wrapping(9, table(
    columns: part.widths.map(width => width * 1fr),
    align: (column, _) => if column in part.numbers { right } else { left },
    stroke: (_, _) => (bottom: 0.5pt + rule),
    inset: (x: 5pt, y: 4pt),
    header-row(part.header),
    ..part.rows.flatten().map(cell => table.cell(breakable: not is-short(cell), toned(cell))),
  ))
  let small = part.rows.len() <= 15 and part.rows.flatten().all(cell => cell.text.len() < 60 and "\n" not in cell.text)
  block(breakable: not small, drawn)
}

#let draw(parts) = for (place, part) in parts.enumerate() {
  if part.kind == "paragraph" {
    let introduces = place == 0 or parts.at(place - 1).kind == "heading"
    block(sticky: introduces and place + 1 < parts.len() and is-short(part), par(toned(part)))
  } else if part.kind == "heading" {
    heading(level: 2, part.text)
  } else if part.kind == "chart" {
    block(image(bytes(part.svg), format: "svg", width: 100%, alt: part.description))
  } else if part.kind == "figures" {
    grid(
      columns: part.figures.map(((figure, _)) => calc.max(figure.clusters().len(), 12) * 1fr),
      column-gutter: 7pt,
      fill: wash,
      inset: 7pt,
      ..part.figures.map(((figure, label)) => {
        text(size: 12pt, strong(figure))
        linebreak()
        text(size: 8.5pt, label)
      }),
    )
  } else if part.kind == "facts" {
    set text(size: 9pt)
    grid(
      columns: (auto, 1fr),
      gutter: 6pt,
      ..part.facts.map(((label, fact)) => (pad(right: 4pt, text(fill: quiet, label)), toned(fact))).flatten(),
    )
  } else if part.kind == "table" {
    data-table(part)
  } else if part.kind == "form" {
    block(breakable: false, table(
      columns: (2fr, 4fr, 4fr, 2.5fr),
      rows: (auto, 13mm),
      align: horizon,
      stroke: 0.5pt + quiet,
      header-row(part.header),
      ..part.labels.map(label => (label, ..part.header.slice(1).map(_ => []))).flatten(),
    ))
  } else if part.kind == "entry" {
    together(150mm, {
      set block(spacing: 7pt)
      heading(level: 2, part.title)
      if part.subtitle != "" { block(sticky: true, text(fill: quiet, size: 9pt, part.subtitle)) }
      draw(part.blocks)
      if part.blocks.all(it => it.kind != "table") { line(length: 100%, stroke: 0.5pt + rule) }
    })
  }
}

#set document(title: report.title)
#set text(
  font: ("Segoe UI", "Arial", "Liberation Sans", "DejaVu Sans"),
  size: 9.5pt,
  fill: ink,
  lang: "en",
  hyphenate: false,
  ligatures: false,
)
#set par(leading: 0.6em, spacing: 1em)
#set page(paper: "a4", margin: (x: 16mm, top: 16mm, bottom: 20mm), footer: context {
  set text(size: 7.5pt, fill: quiet)
  let number = counter(page).display((page, last) => [Page #page of #last], both: true)
  grid(columns: (1fr, auto), gutter: 12pt, report.footer, number)
})
#show heading.where(level: 1): it => block(
  width: 100%,
  above: 20pt,
  below: 9pt,
  sticky: true,
  inset: (bottom: 5pt),
  stroke: (bottom: 1.2pt + ink),
  text(size: 13pt, it.body),
)
#show heading.where(level: 2): it => block(above: 13pt, below: 7pt, sticky: true, text(size: 10pt, it.body))
#show: wrapping.with(26)
// A number keeps its unit.
#show regex("[(]?\\b[0-9][0-9.,]{0,9} (%|(s|min|h)\\b)[).,;]*"): box

#block(below: 10pt, text(size: 19pt, strong(report.title)))
#text(fill: quiet, report.scope)
#for warning in report.warnings {
  block(width: 100%, inset: 6pt, stroke: (paint: quiet, thickness: 1pt, dash: "dashed"), strong(warning))
}
#if report.sections.len() > 1 {
  block(above: 14pt, below: 7pt, strong[Contents])
  outline(title: none, depth: 1)
}
#for section in report.sections {
  if section.new_page { pagebreak(weak: true) }
  heading(level: 1, section.title)
  draw(section.blocks)
}
