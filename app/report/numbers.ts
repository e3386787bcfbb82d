/** Three significant digits, but never fewer than the whole number's; a dash for no value. */
export function formatNumber(value: number | undefined): string {
  if (value === undefined) return '–';
  const size = Math.abs(value);
  if (size === 0) return '0';
  const text =
    size < 1e-3 || size >= 1e6 ? value.toExponential(1) : size >= 99.95 ? value.toFixed(0) : value.toPrecision(3);
  return text.replaceAll('-', '−');
}

export const formatCount = (count: number): string => String(count).replace(/\B(?=(\d{3})+$)/g, ',');

/** The least of 1, 2 and 5 times a power of ten that is not below `value`. */
export function roundStep(value: number): number {
  const power = 10 ** Math.floor(Math.log10(value));
  return [1, 2, 5, 10].find((step) => step * power >= value * (1 - 1e-12))! * power;
}

/** A tick's value without the noise of binary fractions. */
export const formatTick = (value: number): string => String(Number(value.toPrecision(10))).replaceAll('-', '−');

/** Round values, evenly spaced, whose first and last enclose `low` and `high`. */
export function ticksAround(low: number, high: number, count = 5): number[] {
  const span = Math.max(high - low, 1e-4 * Math.abs(high)) || 1;
  const step = roundStep(span / count);
  const first = Math.floor(low / step + 1e-6);
  const last = Math.max(Math.ceil(high / step - 1e-6), first + 1);
  return Array.from({ length: last - first + 1 }, (_, tick) => (first + tick) * step);
}

export function formatDuration(seconds: number): string {
  const whole = Math.ceil(seconds);
  if (whole < 60) return `${whole} s`;
  if (whole < 3600) return `${Math.floor(whole / 60)} min ${whole % 60} s`;
  return `${Math.floor(whole / 3600)} h ${Math.floor((whole % 3600) / 60)} min`;
}

/** A signed difference, to the last digit that `formatNumber` gives of the larger value. */
export function formatChange(before: number, after: number): string {
  const size = Math.max(Math.abs(before), Math.abs(after)) || 1;
  const decimals = Math.min(Math.max(2 - Math.floor(Math.log10(size)), 0), 20);
  const text = Math.abs(after - before).toFixed(decimals);
  return Number(text) === 0 ? '0' : (after > before ? '+' : '−') + text;
}
