import { RESEARCH_NOTICE } from '../model/indices.ts';
import type { ReportFigures } from '../model/report-figures.ts';
import { syntheticNotice } from '../model/summary-kidney.ts';
import type { Summary } from '../model/summary.ts';
import { aneurysmSection } from './aneurysms.ts';
import { note, type Report } from './content.ts';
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
import { wallConditionSection } from './wall-conditions.ts';

/** What the report of a solved run says. Doubts come before any number. */
export function describeRun(summary: Summary, figures: ReportFigures): Report {
  const { name, source, checks, version, period_s, kidneys } = summary;
  const doubts = checks.filter(({ level }) => level !== 'ok');
  const passes = checks.filter(({ level }) => level === 'ok');
  const hasFailed = doubts.some(({ level }) => level === 'failed');
  const origin = [source.modality, source.kind, source.file].filter(Boolean).join(' ');
  return {
    title: name,
    blocks: [
      note(
        `${period_s ? 'Pulsatile' : 'Steady'} ${kidneys ? 'kidney perfusion' : 'blood flow'}, computed from the ${origin}`,
      ),
      { kind: 'notice', text: RESEARCH_NOTICE },
      ...kidneyAlerts(kidneys ?? []),
      ...checksSection(
        hasFailed ? 'A check failed: do not rely on these results' : 'Read these warnings first',
        doubts,
      ),
      ...(kidneys ? [...kidneyHeadline(kidneys), ...kidneySections(kidneys, figures.kidneys!)] : headline(summary)),
      ...stenosisSection(summary, figures),
      ...repairSection(summary, figures),
      ...wallConditionSection(summary, figures),
      ...wallSection(summary, figures.wall),
      ...aneurysmSection(summary, figures.aneurysms),
      ...flowSection(summary, figures.cycle),
      ...noStenosisNote(summary),
      ...conditionsSection(summary),
      ...checksSection('Checks passed', passes),
      ...methodSection(summary),
      ...definitionsSection(),
    ],
    footer: `Hemodesk ${version}. ${kidneys?.some(syntheticNotice) ? 'These results rest on synthetic vessels. ' : ''}${RESEARCH_NOTICE}`,
  };
}
