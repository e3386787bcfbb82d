const LONGEST = 60;

/** The start of any value, as JSON, for a message. Its cost does not grow with the value's depth. */
export function quoted(value: unknown): string {
  let shown = 0;
  const start = (_key: string, part: unknown): unknown => {
    if (shown++ > LONGEST) return undefined;
    return Array.isArray(part) || typeof part === 'string' ? part.slice(0, LONGEST) : part;
  };
  return String(JSON.stringify(value, start)).slice(0, LONGEST);
}
