/** A key of the case file, spelled as refusals spell it: `outlets[1].rcr.proximal`. */
export type Field = string;

type Tree = Record<string, unknown>;

export const keysOf = (field: Field): string[] => field.match(/[^.[\]]+/g) ?? [];

export const valueOf = (document: object, field: Field): unknown =>
  keysOf(field).reduce<unknown>((tree, key) => (tree as Tree | undefined)?.[key], document);

function replaced(tree: unknown, [key, ...rest]: string[], value: unknown): unknown {
  if (key === undefined) return Array.isArray(value) && value.length === 0 ? undefined : value;
  const child = replaced((tree as Tree | undefined)?.[key], rest, value);
  // An entry of a list stays when it is emptied, as others are found by their place.
  if (/^\d+$/.test(key)) return Object.assign([...((tree as unknown[] | undefined) ?? [])], { [key]: child ?? {} });
  const entries = Object.entries({ ...(tree as Tree), [key]: child }).filter(([, kept]) => kept !== undefined);
  return entries.length > 0 ? Object.fromEntries(entries) : undefined;
}

/** A copy with some fields set. Undefined removes a field, and with it any section that is left empty. */
export const withValues = <Document extends object>(document: Document, values: Record<Field, unknown>): Document =>
  Object.entries(values).reduce((tree, [field, value]) => replaced(tree, keysOf(field), value) as Document, document);
