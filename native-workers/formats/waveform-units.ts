import { parseQuantity } from '../../app/model/units.ts';
import { fileError } from './files.ts';

/** SI factors, where a heading gives units. */
export interface WaveformUnits {
  time?: number;
  flow?: number;
}

const TIME = String.raw`(milliseconds?|msecs?|msek|ms|[μu]s|seconds?|secs?|se[kg]|s|minutes?|mins?|mn|hours?|hr?)`;
const VOLUME = String.raw`([μunmcd]?l|mls|cc|ccm|[mcd]?m ?\^?3|(?:milli|micro)?lit(?:re|er)s?)`;
const FLOW_UNIT = new RegExp(String.raw`(?<![a-zμ])${VOLUME}(?: ?[/_·⋅∙*. ] ?| ?per ?|_per_)${TIME}(?![a-z])`);
const VELOCITY_UNIT = new RegExp(String.raw`[mc]?m(?: ?[/_] ?${TIME}(?![a-z])|[ ·⋅*.]s\^?-1)`);
/** Either a cell or word of its own, or in brackets, or joined on as in "time_ms" and "t/ms". */
const TIME_UNIT = new RegExp(String.raw`(?:^|[\s([_/,;"|]|time)${TIME}(?![a-z.']|-1)`);

const word = (alternatives: string): RegExp => new RegExp(`(?<![a-z])(${alternatives})(?![a-z])`);
const TIME_NAME = word('t|times?|timems|delay|zeit|temps|tiempo|tempo|tijd|tid|czas|время|时间|時間|시간');
const FLOW_NAME = word(
  '(in|blood)?flow(rate)?|q|flux|(durch|blut)?flu(ss|ß)|volumenstrom|d[ée]bit|flujo|caudal|flusso|fluxo|portata|расход|поток|кровоток|流量|유량',
);

/** Russian, Chinese and Japanese units, the longer first. */
const TRANSLATIONS = Object.entries({
  ...{ мкл: 'ul', мл: 'ml', см3: 'cm3', мм3: 'mm3', м3: 'm3', л: 'l', мин: 'min', мс: 'ms', сек: 's', с: 's' },
  ...{ 毫升: 'ml', 微升: 'ul', 升: 'l', 毫秒: 'ms', ミリ秒: 'ms', 秒: 's', 分钟: 'min', 分: 'min' },
}).map(([own, latin]): [RegExp, string] => [new RegExp(`(?<=[([/]|, )${own}(?=[)\\]/]|$)`, 'g'), latin]);

const LONGEST_NAME = 300;

function plainName(name: string): string {
  const plain = name
    .slice(0, LONGEST_NAME)
    .normalize('NFKC')
    .toLowerCase()
    .replace(/\s+/g, ' ')
    .replace(/[⁄∕]/g, '/')
    .replace(/(?<![a-z])([μumcd])[ _-]l(?![a-z])/g, '$1l');
  return TRANSLATIONS.reduce((text, [own, latin]) => text.replace(own, latin), plain);
}

function shortTime(unit: string): string {
  if (/^(ms|milli)/.test(unit)) return 'ms';
  if (/^[μu]/.test(unit)) return 'us';
  return unit.startsWith('m') ? 'min' : unit[0];
}

function shortVolume(unit: string): string {
  if (/^(cc|milli|mls)/.test(unit)) return 'mL';
  if (unit.startsWith('micro')) return 'uL';
  return unit.startsWith('lit') ? 'L' : unit.replace('l', 'L').replace(' ', '');
}

const RATE = new RegExp(String.raw`(\p{L}{1,20}|\b1) ?/ ?${TIME}(?![a-z])`, 'gu');
const FLOW_OR_VELOCITY = new RegExp(`${FLOW_UNIT.source}|${VELOCITY_UNIT.source}`, 'g');

/** The "min" of "g/min" is no column's unit, but the "ms" of "t/ms" is. */
const timeUnitIn = (plain: string): RegExpExecArray | null =>
  TIME_UNIT.exec(
    plain.replace(FLOW_OR_VELOCITY, ' ').replace(RATE, (rate, above) => (TIME_NAME.test(above) ? rate : ' ')),
  );

/** What a column holds, going by its name and unit. */
export function roleOfColumn(name: string): 'time' | 'flow' | 'velocity' | 'pressure' | undefined {
  const plain = plainName(name);
  if (FLOW_UNIT.test(plain)) return 'flow';
  if (VELOCITY_UNIT.test(plain)) return 'velocity';
  if (word('mm ?hg|k?pa').test(plain.replace(/^[^([]*/, ''))) return 'pressure';
  if (FLOW_NAME.test(plain.replace(/flow.?time/, ''))) return 'flow';
  return TIME_NAME.test(plain.replace('(t)', '')) || timeUnitIn(plain) ? 'time' : undefined;
}

/** A code page that is read as another turns µL into "æL" or "?L", which must not pass for litres. */
const GARBLED_PREFIX = /[?\u00c0-\u024f\ufffd]$/;
/** Brackets that hold a slash and a stray letter, unless they hold a ratio such as Q/Qmédio. */
const GARBLED_UNIT = /[([](?!q)(?=[^()[\]]*\/)[^()[\]]*[?\u00c0-\u024f\ufffd][^()[\]]*[)\]]/;
/** In a heading, "×10⁻⁶" may be a factor that was applied or one that is still to be. */
const FACTOR_BEFORE = /(10 ?(\^|\*\*|(?=-))[({]?[+-]?\d+|\de[+-]?\d+|[x×*([] ?10+)[ ()[\]}·*x×]*$/;
const FACTOR_AFTER = /^[ )\]]*[x×*·] ?(10|1e)/;

function flowUnitIn(path: string, name: string): number | undefined {
  const plain = plainName(name);
  const refuse = (problem: string): Error => fileError(path, `the unit in "${name.slice(0, 60).trim()}" ${problem}`);
  const unit = FLOW_UNIT.exec(plain);
  const [before, after] = unit ? [plain.slice(0, unit.index), plain.slice(unit.index + unit[0].length)] : ['', ''];
  const isGarbled = unit
    ? unit[1] === 'l' && GARBLED_PREFIX.test(before)
    : !VELOCITY_UNIT.test(plain) && GARBLED_UNIT.test(plain);
  if (isGarbled) throw refuse('is garbled by a code page. Save the file as UTF-8, or write mL/s, uL/s or cm3/s.');
  if (!unit) return undefined;
  // A flow for each 100 g of tissue, or each m² of the body, is only a shape.
  if (/^(\^?-1)? ?(\/|per |[_·⋅* ]) ?\(?(100 ?(g|ml)|k?g|c?m\^?2)(?![a-z])/.test(after)) return undefined;
  if (FACTOR_BEFORE.test(before) || FACTOR_AFTER.test(after))
    throw refuse('has a factor, which can be read two ways. Give the values in a plain unit, such as mL/s.');
  return parseQuantity(`1 ${shortVolume(unit[1])}/${shortTime(unit[2])}`, 'flow');
}

/** Each unit from the first text that gives it. */
export function unitsIn(path: string, ofTime: string[], ofFlow: string[]): WaveformUnits {
  const time = ofTime.map((name) => timeUnitIn(plainName(name))).find(Boolean);
  return {
    time: time ? parseQuantity(`1 ${shortTime(time[1])}`, 'time') : undefined,
    flow: ofFlow.reduce<number | undefined>((found, name) => found ?? flowUnitIn(path, name), undefined),
  };
}
