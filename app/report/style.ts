import { COLOURS, LEVEL_COLOURS } from './content.ts';
import { html } from './html.ts';

export const STYLE = html`<style>
  :root {
    --ink: ${COLOURS.ink};
    --soft: ${COLOURS.soft};
    --rule: ${COLOURS.rule};
  }
  * {
    box-sizing: border-box;
    print-color-adjust: exact;
  }
  body {
    max-width: 62rem;
    margin: 0 auto;
    padding: 2.5rem 1.5rem;
    color: var(--ink);
    background: #fff;
    font:
      15px/1.5 system-ui,
      'Segoe UI',
      Roboto,
      sans-serif;
  }
  h1 {
    margin: 0;
    font-size: 1.9rem;
    line-height: 1.2;
    overflow-wrap: anywhere;
  }
  h2 {
    margin: 2.4rem 0 0.8rem;
    padding-bottom: 0.3rem;
    border-bottom: 2px solid var(--ink);
    font-size: 1.2rem;
    break-after: avoid;
  }
  h3 {
    margin: 1rem 0 0;
    font-size: 1rem;
  }
  figure {
    margin: 0;
    break-inside: avoid;
  }
  figcaption,
  .note,
  footer {
    color: var(--soft);
    font-size: 0.9rem;
  }
  footer {
    margin-top: 2.5rem;
    padding-top: 0.8rem;
    border-top: 1px solid var(--rule);
  }
  .notice,
  .alert {
    margin: 1rem 0;
    padding: 0.5rem 0.9rem;
    border-left: 4px solid var(--soft);
    background: ${COLOURS.shade};
  }
  .alert {
    border-color: ${LEVEL_COLOURS.warning.text};
    background: ${LEVEL_COLOURS.warning.ground};
    font-weight: 600;
  }
  h3 + .tiles {
    margin-top: 0.4rem;
  }
  .tiles {
    display: grid;
    grid-template-columns: repeat(auto-fit, minmax(9rem, 1fr));
    gap: 0.7rem;
    margin: 1.4rem 0 0;
  }
  .tiles div {
    padding: 0.7rem 0.9rem;
    border: 1px solid var(--rule);
    border-radius: 8px;
  }
  .tiles dt {
    color: var(--soft);
    font-size: 0.85rem;
  }
  .tiles dd {
    margin: 0;
    font-size: 1.5rem;
    font-weight: 600;
  }
  .tiles small {
    display: inline-block;
    font-size: 0.9rem;
    font-weight: 400;
  }
  .scroll {
    margin: 0.8rem 0;
    overflow-x: auto;
  }
  table {
    width: 100%;
    border-collapse: collapse;
    font-variant-numeric: tabular-nums;
  }
  th,
  td {
    padding: 0.35rem 0.6rem;
    border-bottom: 1px solid var(--rule);
    text-align: left;
    vertical-align: top;
  }
  th {
    color: var(--soft);
    font-size: 0.85rem;
    vertical-align: bottom;
  }
  .numeric :is(th, td):not(:first-child) {
    text-align: right;
  }
  .numeric td,
  .text td:not(:last-child) {
    white-space: nowrap;
  }
  .level {
    padding: 0.1rem 0.55rem;
    border-radius: 1rem;
    font-size: 0.8rem;
    font-weight: 600;
  }
  svg {
    display: block;
    margin-top: 0.5rem;
  }
</style>`;
