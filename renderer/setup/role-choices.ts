import type { CaseDocument } from '../../app/api/types.ts';
import { isMonolithic } from '../state/study.ts';
import { OUTLET_KINDS, type OpeningRow, type OutletKind, type RoleChoice } from './opening-roles.ts';

export const ROLE_LABELS: Record<RoleChoice, string> = {
  inlet: 'Inlet',
  'extra-inlet': 'A further inlet',
  automatic: 'Outlet: automatic',
  pressure: 'Outlet: pressure',
  resistance: 'Outlet: resistance',
  rcr: 'Outlet: RCR',
  flowFraction: 'Outlet: share of the flow',
};

const outletKinds = Object.keys(OUTLET_KINDS) as OutletKind[];

export function roleOf({ outlets = [] }: CaseDocument, { role, entry }: OpeningRow): RoleChoice {
  if (role === 'inlet') return 'inlet';
  return outletKinds.find((kind) => entry !== undefined && outlets[entry][kind] !== undefined) ?? 'automatic';
}

/** Never one that would leave the vessel with no inlet or no outlet. */
export function choicesFor(document: CaseDocument, row: OpeningRow, rows: OpeningRow[]): RoleChoice[] {
  const kinds = outletKinds.filter((kind) => kind === 'pressure' || !isMonolithic(document));
  const inlets = rows.filter(({ role }) => role === 'inlet').length;
  if (row.role === 'inlet') return inlets > 1 ? ['inlet', 'automatic', ...kinds] : ['inlet'];
  const mayMove: RoleChoice[] = row.found && inlets === 1 ? ['inlet'] : [];
  const mayAdd: RoleChoice[] = row.found && rows.length - inlets > 1 ? ['extra-inlet'] : [];
  return [...mayMove, ...mayAdd, 'automatic', ...kinds];
}
