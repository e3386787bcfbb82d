/** The bundled cases. Each is assets/examples/synthetic-NAME.json, and the first is the default. */
export const EXAMPLE_NAMES = [
  'aneurysm',
  'kidney',
  'stenosis',
  'plaque',
  'aneurysm-wall',
  'compliant-tube',
  'aneurysm-2d',
  'venous-valve',
  'aortic-aneurysm',
  'five-spot',
  'kidney-injection',
] as const;

export type ExampleName = (typeof EXAMPLE_NAMES)[number];
