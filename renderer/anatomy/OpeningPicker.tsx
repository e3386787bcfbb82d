import { Menu } from '@mantine/core';
import { useState, type ReactElement } from 'react';
import { add, distance, scale, type Vec3 } from '../../app/model/vec3.ts';
import { significant } from '../components/format.ts';
import { withRole, type OpeningRow } from '../setup/opening-roles.ts';
import { choicesFor, ROLE_LABELS, roleOf } from '../setup/role-choices.ts';
import { edit, useCase } from '../state/open-case.ts';
import { pathOf, placedAt, type Project } from './projection.ts';
import { SceneLines } from './SceneLines.tsx';

interface Props {
  project: Project;
  rows: OpeningRow[];
  rims: Vec3[][];
  /** While another tool takes the clicks. */
  disabled: boolean;
}

const middleOf = (rim: Vec3[]): Vec3 => scale(rim.reduce(add), 1 / rim.length);

/** Each opening's rim and name. Either opens a menu of its roles. */
export function OpeningPicker({ project, rows, rims, disabled }: Props): ReactElement {
  const { document } = useCase();
  const [open, setOpen] = useState<number>();
  const middles = rims.map(middleOf);
  const rimPath = ({ found }: OpeningRow): string => {
    const gaps = middles.map((middle) => (found ? distance(middle, found.center) : NaN));
    return pathOf(
      project,
      rims.filter((_, rim) => gaps[rim] === Math.min(...gaps)),
    );
  };
  return (
    <>
      <SceneLines>
        {rows.map(rimPath).map((path, place) => (
          <g key={place}>
            <path data-kind={rows[place].role} d={path} />
            {!disabled && <path data-kind="reach" d={path} onClick={() => setOpen(place)} />}
          </g>
        ))}
      </SceneLines>
      {rows.map((row, place) => {
        if (!row.found) return null;
        const [choices, role] = [choicesFor(document, row, rows), roleOf(document, row)];
        return (
          <Menu
            key={place}
            opened={open === place}
            onChange={(opened) => setOpen(opened ? place : undefined)}
            shadow="md"
            withInitialFocusPlaceholder={false}
          >
            <Menu.Target>
              <button
                type="button"
                className="scene-label"
                data-emphasis={row.role === 'inlet'}
                disabled={disabled}
                style={placedAt(project, row.found.center)}
              >
                {row.name}
              </button>
            </Menu.Target>
            <Menu.Dropdown>
              <Menu.Label>
                {row.name}, ⌀ {significant(2 * row.found.radius)} mm
                {choices.length === 1 && '. To move the inlet, choose another opening.'}
              </Menu.Label>
              {choices.map((choice) => (
                <Menu.Item
                  key={choice}
                  fz="xs"
                  py={4}
                  aria-current={choice === role}
                  rightSection={choice === role && <span aria-hidden>✓</span>}
                  onClick={() => choice !== role && edit(withRole(document, rows, row, choice))}
                >
                  {ROLE_LABELS[choice]}
                </Menu.Item>
              ))}
            </Menu.Dropdown>
          </Menu>
        );
      })}
    </>
  );
}
