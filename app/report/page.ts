import { LEVEL_COLOURS, type Block, type Cell, type Report } from './content.ts';
import { svgOf } from './drawing.ts';
import { html, type Content, type Markup } from './html.ts';
import { STYLE } from './style.ts';

function cell(content: Cell): Content {
  if (typeof content === 'string') return content;
  if ('note' in content) return html`<span class="note">${content.note}</span>`;
  const { text, ground } = LEVEL_COLOURS[content.level];
  return html`<span class="level" style="color: ${text}; background: ${ground}">${content.level}</span>`;
}

function element(block: Block): Markup {
  switch (block.kind) {
    case 'heading':
      return html`<h2>${block.text}</h2>`;
    case 'subheading':
      return html`<h3>${block.text}</h3>`;
    case 'note':
    case 'notice':
    case 'alert':
      return html`<p class="${block.kind}">${block.text}</p>`;
    case 'list':
      return html`<ul>
        ${block.items.map((item) => html`<li>${item}</li>`)}
      </ul>`;
    case 'tiles':
      return html`<dl class="tiles">
        ${block.tiles.map(
          ({ label, value, unit }) =>
            html`<div>
              <dt>${label}</dt>
              <dd>${value} <small>${unit}</small></dd>
            </div>`,
        )}
      </dl>`;
    case 'figure':
      return html`<figure>
        <h3>${block.title}</h3>
        <figcaption>${block.caption}</figcaption>
        ${svgOf(block.drawing)}
      </figure>`;
    case 'table':
      return html`<div class="scroll">
        <table class="${block.style}">
          <thead>
            <tr>
              ${block.head.map((title) => html`<th>${title}</th>`)}
            </tr>
          </thead>
          <tbody>
            ${block.rows.map(
              (row) =>
                html`<tr>
                  ${row.map((content) => html`<td>${cell(content)}</td>`)}
                </tr>`,
            )}
          </tbody>
        </table>
      </div>`;
  }
}

/** The report as one page of HTML, which holds no script and loads nothing. */
export const renderPage = ({ title, blocks, footer }: Report): string =>
  html`<!doctype html>
    <html lang="en">
      <head>
        <meta charset="utf-8" />
        <meta name="viewport" content="width=device-width, initial-scale=1" />
        <meta
          http-equiv="Content-Security-Policy"
          content="default-src 'none'; img-src data:; style-src 'unsafe-inline'"
        />
        <title>${title} · Hemodesk report</title>
        ${STYLE}
      </head>
      <body>
        <main>
          <h1>${title}</h1>
          ${blocks.map(element)}
        </main>
        <footer>${footer}</footer>
      </body>
    </html>`.markup;
