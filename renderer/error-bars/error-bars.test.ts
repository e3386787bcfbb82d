import { MantineProvider } from '@mantine/core';
import { createElement as h } from 'react';
import { renderToStaticMarkup } from 'react-dom/server';
import { expect, it } from 'vitest';
import { stagesOf } from '../run/run-stages.ts';
import { outdatedStages } from '../state/outdated.ts';
import { RangeOf, Ranges } from './ranges.tsx';
import { Tornado } from './Tornado.tsx';

const RANGE = {
  ...{ key: 'drop', title: 'Drop', unit: 'Pa', value: 10, low: 5, high: 14, isComplete: false, dominant: 'inflow' },
  effects: { wall: { low: 7, high: 10, values: [null, 7] }, inflow: { low: 6, high: 14, values: [6, 14] } },
};

const textOf = (element) =>
  renderToStaticMarkup(h(MantineProvider, {}, h(Ranges.Provider, { value: [RANGE] }, element)))
    .replace(/<style.*?<\/style>/gs, '')
    .split(/<[^>]*>/)
    .filter(Boolean);

it('shows a range under its own value only, and marks what is missing from it', () => {
  expect(textOf(h(RangeOf, { index: 'drop' }))).toEqual(['5 to 14 or wider']);
  expect(textOf(h(RangeOf, { index: 'other' }))).toEqual([]);
  expect(textOf(h(Tornado, { range: RANGE })).join('|')).toBe('10 Pa|Together*|5|14|Inflow|6|14|Wall position*|7|10');
});

it('adds a last step to a run, and outdates none', () => {
  const before = { format: 1, source: { surface: '-' } };
  const document = { ...before, errorBars: true };
  expect(outdatedStages(before, document)).toEqual([]);
  expect(stagesOf({ until: null, document }).at(-1)).toBe('error-bars');
  expect(stagesOf({ until: 'mesh', document })).not.toContain('error-bars');
});
