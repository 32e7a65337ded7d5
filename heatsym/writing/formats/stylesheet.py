"""The look of a derivation in a browser. Every rule is confined to the class `derivation`."""

# The widths in ems for which displays are broken: a page, and a phone.
WIDE, NARROW = 38.0, 20.0

STYLESHEET = """\
.derivation {
  container-type: inline-size;
  font-family: "Latin Modern Roman", "STIX Two Text", Cambria, "Times New Roman", serif;
  line-height: 1.45;
  overflow-wrap: break-word;
}
.derivation math { font-family: "Latin Modern Math", "STIX Two Math", "Cambria Math", math; }
.derivation h2, .derivation h3 { font-size: 1.12em; line-height: 1.25; margin: 1.7em 0 .6em; break-after: avoid; }
.derivation h2.major { font-size: 1.32em; }
.derivation p { margin: .7em 0; }
.derivation p:has(+ .display) { break-after: avoid; }
.derivation .tied { white-space: nowrap; }
.derivation .display { margin: .5em 0; padding: .25em 0; overflow: auto hidden; }
.derivation .rows { display: grid; gap: .55em 0; align-items: baseline; width: max-content; margin: auto; }
.derivation .rows > * { justify-self: center; break-inside: avoid; white-space: nowrap; }
.derivation .aligned { grid-template-columns: auto auto; }
.derivation .aligned > :nth-child(odd) { justify-self: end; }
.derivation .aligned > :nth-child(even) { justify-self: start; }
.derivation .boxed > .rows { border: 1px solid; padding: .55em .6em; break-inside: avoid; }
.derivation .narrow { display: none; }
@container (width < 38em) {
  .derivation .wide { display: none; }
  .derivation .narrow { display: grid; }
}
.derivation table { max-width: 100cqw; margin: auto; border-collapse: collapse; }
.derivation th, .derivation td { padding: .3em .6em; text-align: center; font-weight: normal; }
.derivation th { border-bottom: 1px solid; }
.derivation td br + math { margin-top: .5em; }
.derivation tr, .derivation figure { break-inside: avoid; }
.derivation figure { margin: 1.4em 0; text-align: center; }
.derivation img { max-width: 100%; }
.derivation figcaption { margin: .4em 6% 0; font-size: .92em; }
.derivation .page-break { margin: 2em 0; border: 0; border-top: 1px solid #ccc; }
@media print {
  .derivation .display { overflow: visible; }
  .derivation .page-break { margin: 0; border: 0; break-after: page; }
}
"""

PAGE_STYLESHEET = """\
html { color: #111; background: #fff; font-size: 112.5%; -webkit-text-size-adjust: 100%; }
body { max-width: 39em; margin: 0 auto; padding: 2.5em 1em 4em; }
header { text-align: center; margin-bottom: 1.6em; }
h1 { font-size: 1.55em; line-height: 1.2; margin: 0; }
@media (max-width: 760px) {
  html { font-size: 100%; }
  body { padding: 1.5em .9em 3em; }
}
@page { margin: 22mm; }
@media print {
  html { font-size: 11pt; }
  body { max-width: none; padding: 0; }
}
"""
