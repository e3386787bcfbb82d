import { RESEARCH_NOTICE } from '../model/indices.ts';
import type { ReportFigures, RunFigures } from '../model/report-figures.ts';
import { syntheticNotice } from '../model/summary-kidney.ts';
import type { Summary } from '../model/summary.ts';
import { aneurysmSection } from './aneurysms.ts';
import { heading, note, type Block, type Report } from './content.ts';
import { fsiSections, fsiTiles, planeSection } from './fsi.ts';
import { errorBarDetails, errorBarSection } from './error-bars.ts';
import { kidneyAlerts, kidneyHeadline, kidneySections } from './kidneys.ts';
import { repairSection } from './repair.ts';
import {
  checksSection,
  conditionsSection,
  definitionsSection,
  flowSection,
  headline,
  methodSection,
  wallSection,
} from './sections.ts';
import { noStenosisNote, stenosisSection } from './stenoses.ts';
import { twoPhaseSections } from './two-phase.ts';
import { wallConditionSection } from './wall-conditions.ts';
import { stressHeadline, stressSections } from './wall-stress.ts';

function subjectOf({ period_s, kidneys, wallMechanics, wall, fsi, twoPhase }: Summary): string {
  if (twoPhase) return kidneys ? 'An injection into a kidney' : 'Two-phase flow in a porous medium';
  const flow = `${period_s ? 'Pulsatile' : 'Steady'} ${kidneys ? 'kidney perfusion' : 'blood flow'}`;
  if (!wallMechanics) return flow;
  if (fsi) return `${flow} in a wall that ${period_s ? 'moves' : 'deforms'} with it`;
  return wall ? `${flow} and wall stress` : `Wall stress under a ${period_s ? 'pulsing' : 'static'} pressure`;
}

function flowSections(summary: Summary, figures: ReportFigures): Block[] {
  const { kidneys } = summary;
  return [
    ...(kidneys ? kidneyHeadline(kidneys) : headline(summary)),
    ...(summary.wallMechanics ? [] : errorBarSection(summary)),
    ...(kidneys ? kidneySections(kidneys, figures.kidneys!) : []),
    ...stenosisSection(summary, figures),
    ...repairSection(summary, figures),
    ...wallConditionSection(summary, figures),
    ...wallSection(summary, figures.wall),
    ...aneurysmSection(summary, figures.aneurysms),
    ...flowSection(summary, figures.cycle),
    ...noStenosisNote(summary),
    ...conditionsSection(summary),
  ];
}

/** What the report of a solved run says. Doubts come before any number. */
export function describeRun(summary: Summary, figures: RunFigures): Report {
  const { name, source, checks, version, kidneys, wallMechanics, fsi, twoPhase } = summary;
  const hasFlow = !twoPhase && (!wallMechanics || summary.wall !== undefined);
  const doubts = checks.filter(({ level }) => level !== 'ok');
  const passes = checks.filter(({ level }) => level === 'ok');
  const hasFailed = doubts.some(({ level }) => level === 'failed');
  const origin = [source.modality, source.kind, source.file].filter(Boolean).join(' ');
  return {
    title: name,
    blocks: [
      note(`${subjectOf(summary)}, computed from the ${origin}`),
      { kind: 'notice', text: RESEARCH_NOTICE },
      ...kidneyAlerts(kidneys ?? []),
      ...checksSection(
        hasFailed ? 'A check failed: do not rely on these results' : 'Read these warnings first',
        doubts,
      ),
      ...(twoPhase ? twoPhaseSections(summary, figures.twoPhase!) : []),
      ...(fsi ? [fsiTiles(summary)] : []),
      ...(wallMechanics
        ? [
            ...stressHeadline(wallMechanics),
            ...errorBarSection(summary),
            ...(fsi ? planeSection(summary, figures.fsi!, figures.wallMechanics!.palette) : []),
            ...stressSections(wallMechanics, figures.wallMechanics!),
          ]
        : []),
      ...(fsi ? fsiSections(summary, figures.fsi!, figures.wallMechanics!.palette) : []),
      ...(wallMechanics && hasFlow
        ? [heading(fsi ? 'The flow in the moving wall' : 'The flow that loads the wall')]
        : []),
      ...(hasFlow
        ? flowSections(summary, figures as ReportFigures)
        : [...stenosisSection(summary), ...aneurysmSection(summary)]),
      ...errorBarDetails(summary),
      ...checksSection('Checks passed', passes),
      ...methodSection(summary),
      ...(hasFlow ? definitionsSection() : []),
    ],
    footer: `Hemodesk ${version}. ${kidneys?.some(syntheticNotice) ? 'These results rest on synthetic vessels. ' : ''}${RESEARCH_NOTICE}`,
  };
}
