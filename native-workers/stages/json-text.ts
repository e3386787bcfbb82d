import { parse, printParseErrorCode, visit } from 'jsonc-parser';
import { InputError } from '../../app/model/errors.ts';
import { requireModestJson, requireWithin } from '../../app/model/limits.ts';
import { quoted } from '../../app/model/quoted.ts';

const ADVICE: Record<string, string> = {
  InvalidSymbol: 'this is not JSON. Put keys and text in straight double quotes',
  InvalidEscapeCharacter: 'a backslash cannot stand alone. Write paths with / or \\\\',
  InvalidUnicode: 'a backslash cannot stand alone. Write paths with / or \\\\',
  CommaExpected: 'a comma is missing before this',
  ColonExpected: 'a colon is missing before this',
  CloseBraceExpected: 'a closing } is missing',
  CloseBracketExpected: 'a closing ] is missing',
  InvalidCharacter: 'text cannot hold a tab or a line break. Write \\t or \\n',
  UnexpectedEndOfString: 'a closing quote is missing',
  EndOfFileExpected: 'there is text after the closing }. Remove it',
};

/** Advice for what is not JSON at all, by how it starts. */
const SLIPS: [RegExp, string][] = [
  [/^[\s\p{Cf}]/u, 'this is a no-break or invisible space, as text from a web page has. Type a plain space'],
  [/^#/, 'a comment starts with //'],
  [/^(nan|inf(inity)?)\b/i, 'this is not a number. Give a finite one'],
  [/^(True|False|TRUE|FALSE)\b/, 'write true and false in lower case'],
  [/^[−–+.]\d/, 'write a number as 0.5 or -0.5, with a plain minus sign'],
];

const OPTIONS = { allowTrailingComma: true };

/** Stops at the first slip, before any value is built. */
function checkJson(text: string): void {
  const refuse = (line: number, column: number, problem: string): InputError =>
    new InputError(`line ${line + 1}, column ${column + 1}: ${problem}.`);
  const keys: Set<string>[] = [];
  let values = 0;
  const count = (): void => requireWithin('jsonValues', ++values);
  visit(
    text,
    {
      onLiteralValue: count,
      onArrayBegin: count,
      onObjectBegin: () => {
        count();
        keys.push(new Set());
      },
      onObjectEnd: () => void keys.pop(),
      onObjectProperty: (key, _offset, _length, line, column) => {
        // JSON.parse keeps the last of two equal keys, which would silently drop a setting.
        if (keys.at(-1)!.has(key)) throw refuse(line, column, `${quoted(key)} is given twice. Keep one`);
        if (key === '__proto__') throw refuse(line, column, `${quoted(key)} is an unknown key. Remove it`);
        keys.at(-1)!.add(key);
      },
      onError: (error, offset, _length, line, column) => {
        const slip = SLIPS.find(([start]) => start.test(text.slice(offset, offset + 12)))?.[1];
        const advice = slip ?? ADVICE[printParseErrorCode(error)];
        throw refuse(line, column, advice ?? 'this is not valid JSON. Check its commas and brackets');
      },
    },
    OPTIONS,
  );
}

/** JSON as people type it: comments and trailing commas are allowed, and a slip is refused with its line. */
export function parseJsonText(text: string): unknown {
  requireModestJson(text);
  checkJson(text);
  return parse(text, [], OPTIONS);
}
