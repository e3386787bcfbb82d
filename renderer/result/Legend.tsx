import { Box, Button, Group, NativeSelect, Popover, Stack, Text } from '@mantine/core';
import { useMemo, type ReactElement } from 'react';
import { COLOUR_MAPS, FIELDS, type ColourMapName } from '../../app/model/review.ts';
import { colourStops } from '../viewers/colour-map.ts';
import { NumberField } from './NumberField.tsx';
import { onScale, thresholdOn, ticksOf, titleOf, type Scale } from './scale.ts';
import { changeView, useView } from './view-store.ts';

function ScaleEditor({ scale: { field, map, limits, shownIn = FIELDS[field] } }: { scale: Scale }): ReactElement {
  const { [field]: own, ...others } = useView(({ ranges }) => ranges);
  const [low, high] = limits;
  const toSaved = FIELDS[field].factor / shownIn.factor;
  const setRange = (range: [number, number]): void =>
    changeView({ ranges: { ...others, [field]: range.map((end) => toSaved * end) } });
  return (
    <Popover position="left-end" width={250} trapFocus returnFocus shadow="md">
      <Popover.Target>
        <Button size="compact-xs" variant="default">
          {own ? 'Scale: fixed' : 'Scale: automatic'}
        </Button>
      </Popover.Target>
      <Popover.Dropdown>
        <Stack gap="xs">
          <NativeSelect
            label="Colours"
            data={[...COLOUR_MAPS]}
            value={map}
            onChange={({ target }) => changeView({ colourMap: target.value as ColourMapName })}
          />
          <Group gap="xs" align="start">
            <NumberField
              label="Bottom"
              value={onScale(low, limits)}
              refuse={(value) => value >= high && 'Must be below the top.'}
              onChange={(value) => setRange([value, high])}
            />
            <NumberField
              label="Top"
              value={onScale(high, limits)}
              refuse={(value) => value <= low && 'Must be above the bottom.'}
              onChange={(value) => setRange([low, value])}
            />
          </Group>
          <Button size="xs" variant="default" onClick={() => (own ? changeView({ ranges: others }) : setRange(limits))}>
            {own ? 'Make it automatic' : 'Keep this range'}
          </Button>
        </Stack>
      </Popover.Dropdown>
    </Popover>
  );
}

/** `isFixed` is for a picture that is no part of the saved view. */
export function Legend({ scale, note, isFixed }: { scale: Scale; note?: string; isFixed?: boolean }): ReactElement {
  const gradient = useMemo(() => `linear-gradient(to top, ${colourStops(scale.map)})`, [scale.map]);
  const [least, greatest] = scale.extremes.map((value) => onScale(value, scale.limits));
  const threshold = thresholdOn(scale);
  return (
    <Stack component="figure" aria-label="Legend" m={0} gap="xs">
      <Text size="sm" fw={600}>
        {titleOf(scale.field, scale.shownIn)}
      </Text>
      <Group gap="xs" align="stretch" h={240}>
        <Box w={18} my={8} pos="relative" style={{ background: gradient }}>
          {threshold !== undefined && (
            <Box pos="absolute" left={-4} right={-4} h={2} bottom={`${100 * threshold}%`} mb={-1} bg="white" />
          )}
        </Box>
        <Stack justify="space-between" gap={0}>
          {ticksOf(scale).map((tick, place) => (
            <Text key={place} size="xs">
              {tick}
            </Text>
          ))}
        </Stack>
      </Group>
      <Text size="xs" c="gray.5">
        Highest {greatest}
        <br />
        Lowest {least}
      </Text>
      {note && (
        <Text size="xs" c="gray.5">
          {note}
        </Text>
      )}
      {!isFixed && <ScaleEditor scale={scale} />}
    </Stack>
  );
}
