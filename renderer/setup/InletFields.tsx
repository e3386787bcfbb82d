import type { ReactElement } from 'react';
import type { Origin } from '../../app/api/types.ts';
import { waveformPresetNames } from '../../app/model/waveform-presets.ts';
import { ChooseFiles } from '../components/ChooseFiles.tsx';
import { Problem } from '../components/Problem.tsx';
import { api, json } from '../state/client.ts';
import { valueOf, type Field } from '../state/document.ts';
import { edit, useCase, useOpenCase } from '../state/open-case.ts';
import { useAction } from '../state/use-action.ts';
import { ChoiceField, QuantityField } from './fields.tsx';
import { Pairs } from './sections.tsx';

const inWords = (name: string): string => name[0].toUpperCase() + name.slice(1).replaceAll('-', ' ');

const WAVEFORMS = {
  '': 'Automatic',
  ...Object.fromEntries([...waveformPresetNames, 'steady'].map((name) => [name, inWords(name)])),
};

const PROFILES = { womersley: 'Womersley', parabolic: 'Parabolic', plug: 'Plug' };

/** `owner` has the key `waveform`. `isPulse` leaves out the steady one. */
export function WaveformChoice({ owner, isPulse }: { owner: Field; isPulse?: boolean }): ReactElement {
  const waveform = String(valueOf(useCase().document, `${owner}.waveform`) ?? '');
  const named = Object.entries(WAVEFORMS).filter(([name]) => !isPulse || name !== 'steady');
  const file = waveform in WAVEFORMS ? [] : [[waveform, waveform.split('/').at(-1)]];
  return (
    <ChoiceField
      field={`${owner}.waveform`}
      label="Waveform"
      options={Object.fromEntries([...named, ...file])}
      alsoSets={(choice) => (choice === 'steady' ? { [`${owner}.period`]: undefined } : {})}
    />
  );
}

export function WaveformFile({ owner }: { owner: Field }): ReactElement {
  const { id } = useCase();
  const loading = useAction();

  function load(origin: Promise<Origin>): void {
    loading.perform(async () => {
      const { path } = await json(api.cases[':id'].waveforms.$post({ param: { id }, json: await origin }));
      if (useOpenCase.getState().detail?.id === id) edit({ [`${owner}.waveform`]: path });
    });
  }

  return (
    <>
      <ChooseFiles kind="file" size="compact-xs" variant="subtle" loading={loading.busy} onChoose={load}>
        Use a waveform file
      </ChooseFiles>
      <Problem title="This waveform cannot be used" message={loading.error} />
    </>
  );
}

/** `isFlowFound` leaves out the mean flow, for a run that works it out. */
export function InletFields({ inlet, isFlowFound }: { inlet: Field; isFlowFound?: boolean }): ReactElement {
  const { document } = useCase();
  return (
    <>
      <Pairs>
        {!(isFlowFound && valueOf(document, `${inlet}.flow`) === undefined) && (
          <QuantityField field={`${inlet}.flow`} label="Mean flow" kind="flow" placeholder="Automatic, or 4 mL/s" />
        )}
        <WaveformChoice owner={inlet} />
        <ChoiceField field={`${inlet}.profile`} label="Profile" options={PROFILES} />
        {valueOf(document, `${inlet}.waveform`) !== 'steady' && (
          <QuantityField field={`${inlet}.period`} label="Heartbeat lasts" kind="time" placeholder="As the waveform" />
        )}
      </Pairs>
      <WaveformFile owner={inlet} />
    </>
  );
}
