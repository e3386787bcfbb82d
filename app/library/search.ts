import type { Database } from 'better-sqlite3';
import { partOfIndex, PARTS, type Part } from '../model/library-indices.ts';
import type { CaseQuery, CaseRow, Page, PatientRow } from '../model/library-query.ts';
import { settingText, sweptFields } from '../model/sweep.ts';
import { settingNumbers } from '../model/swept-numbers.ts';
import { folded, searchWords } from './listing.ts';
import { findPatients } from './patients.ts';

/** Every part has a volume, so joining on it gives a row for each. */
const VOLUME_KEYS: Record<Part, string> = { aneurysm: 'aneurysms.volume_mm3', kidney: 'kidneys.volume_mL' };

const ORDERS: Record<string, string> = {
  name: 'folded(cases.name)',
  patient: '(SELECT folded(name) FROM patients WHERE id = patient_id)',
  updated: 'updated_at',
};

/** The parts of a query as SQL. Every value and key is bound, never written into it. */
class Clauses {
  readonly bound: Record<string, string | number> = {};
  /** Those that get rows of their own. No run has parts of two kinds. */
  private readonly parts: Part[];
  private readonly query: CaseQuery;

  constructor(query: CaseQuery) {
    const { columns = [], filters = [], sort } = query;
    this.query = query;
    const keys = [...columns, ...filters.map(({ index }) => index), sort?.by ?? ''];
    this.parts = PARTS.filter((part) => keys.some((key) => partOfIndex(key) === part));
  }

  bind(value: string | number): string {
    const name = `p${Object.keys(this.bound).length}`;
    this.bound[name] = value;
    return `@${name}`;
  }

  /** A row's number among its run's parts of one kind. */
  numberOf(part: Part): string {
    return this.parts.includes(part) ? `${part}s.part` : 'NULL';
  }

  value(key: string, numberOf = (part: Part): string => this.numberOf(part)): string {
    const part = partOfIndex(key);
    return `(SELECT value FROM run_values WHERE run_id = listing.run_id AND key = ${this.bind(key)}
      AND part = ${part ? numberOf(part) : 0})`;
  }

  from(): string {
    const { text, tag, patientId, inTrash, filters = [] } = this.query;
    const conditions = [
      `trashed_at IS ${inTrash ? 'NOT NULL' : 'NULL'}`,
      ...searchWords(text).map((word) => `instr(search_text, ${this.bind(word)})`),
      tag && `EXISTS (SELECT 1 FROM case_tags WHERE case_id = cases.id AND tag = ${this.bind(tag)})`,
      patientId && `patient_id = ${this.bind(patientId)}`,
      ...filters.map(
        ({ index, min = -Infinity, max = Infinity }) =>
          `${this.value(index)} BETWEEN ${this.bind(min)} AND ${this.bind(max)}`,
      ),
    ];
    const joins = this.parts.map(
      (part) =>
        `LEFT JOIN run_values ${part}s ON ${part}s.run_id = listing.run_id AND ${part}s.key = '${VOLUME_KEYS[part]}'`,
    );
    return `FROM cases JOIN case_listing listing ON listing.case_id = cases.id ${joins.join(' ')}
      WHERE ${conditions.filter(Boolean).join(' AND ')}`;
  }

  /** Null unless the case has the tag. */
  private setting(tag: string, field: string): string {
    const document = 'coalesce((SELECT document FROM runs WHERE id = listing.run_id), cases.document)';
    return `(SELECT setting_order(${document}, ${this.bind(field)}) FROM case_tags
      WHERE case_id = cases.id AND tag = ${this.bind(tag)})`;
  }

  order(): string {
    const { by, descending } = this.query.sort ?? { by: 'updated', descending: true };
    const [field] = sweptFields([by]);
    return `${field ? this.setting(by, field) : (ORDERS[by] ?? this.value(by))} ${descending ? 'DESC' : 'ASC'} NULLS LAST, cases.rowid DESC, ${PARTS.join()}`;
  }
}

const numberOnPage = (part: Part): string => `page.value ->> ${PARTS.indexOf(part) + 1}`;

const flag = (column: string): string => `json(iif(${column}, 'true', 'false'))`;

/** SQLite puts numbers before text. */
function settingOrder(json: string, field: string): number | string {
  const document = JSON.parse(json);
  return settingNumbers(document, [field])[field] ?? settingText(document, field);
}

/** Finds cases, patients and tags. */
export class Search {
  private readonly database: Database;

  constructor(database: Database) {
    this.database = database;
    database.function('folded', { deterministic: true }, folded);
    database.function('setting_order', { deterministic: true }, settingOrder);
  }

  cases(query: CaseQuery): Page<CaseRow> {
    const { database } = this;
    const { columns = [], offset = 0, limit = -1 } = query;
    const clauses = new Clauses(query);
    const from = clauses.from();
    const count = database.prepare<[object], number>(`SELECT count(*) ${from}`).pluck();
    const page = database.prepare<[object], unknown[]>(
      `SELECT cases.rowid, ${PARTS.map((part) => `${clauses.numberOf(part)} AS ${part}`).join()} ${from}
       ORDER BY ${clauses.order()} LIMIT ${clauses.bind(limit)} OFFSET ${clauses.bind(offset)}`,
    );
    // Only the page's rows are described, so that the sort carries little.
    const describe = database.prepare<[object], [string, ...number[]]>(
      `SELECT json_object('id', cases.id, 'name', cases.name, 'patientName', patients.name, 'updatedAt', updated_at,
         ${PARTS.map((part) => `'${part}', ${numberOnPage(part)}`).join()},
         'runId', listing.run_id, 'worstCheck', worst_check,
         'hasFlow', ${flag('has_flow')}, 'hasThumbnail', ${flag('has_thumbnail')}, 'isOutdated', ${flag('is_outdated')},
         'tags', json((SELECT json_group_array(tag) FROM case_tags WHERE case_id = cases.id)),
         'state', (SELECT state FROM runs WHERE case_id = cases.id ORDER BY rowid DESC LIMIT 1))
         ${columns.map((key) => `, ${clauses.value(key, numberOnPage)}`).join('')}
       FROM json_each(@page) page CROSS JOIN cases ON cases.rowid = page.value ->> 0
         JOIN case_listing listing ON listing.case_id = cases.id
         LEFT JOIN patients ON patients.id = patient_id LEFT JOIN run_indices USING (run_id)
       ORDER BY page.key`,
    );
    return database.transaction(() => {
      const found = JSON.stringify(page.raw().all(clauses.bound));
      const described = describe.raw().all({ ...clauses.bound, page: found });
      return {
        total: count.get(clauses.bound)!,
        rows: described.map(([row, ...values]) => this.withSettings({ ...JSON.parse(row), values })),
      };
    })();
  }

  private withSettings(row: CaseRow): CaseRow {
    const fields = sweptFields(row.tags);
    if (fields.length === 0) return row;
    const query = this.database.prepare<[string | null, string], string>(
      'SELECT coalesce((SELECT document FROM runs WHERE id = ?), document) FROM cases WHERE id = ?',
    );
    const document = JSON.parse(query.pluck().get(row.runId, row.id)!);
    const settings = Object.fromEntries(fields.map((field) => [field, settingText(document, field)]));
    return { ...row, settings, settingNumbers: settingNumbers(document, fields) };
  }

  patients(query: Pick<CaseQuery, 'text' | 'offset' | 'limit'>): Page<PatientRow> {
    return findPatients(this.database, query);
  }

  /** How many cases there are, in the trash and outside it, and the tags of those outside. */
  overview(): { cases: number; trashed: number; tags: string[] } {
    const counts = this.database.prepare<[], { cases: number; trashed: number }>(
      'SELECT count(*) - count(trashed_at) AS cases, count(trashed_at) AS trashed FROM cases',
    );
    const tags = this.database.prepare<[], string>(
      'SELECT DISTINCT tag FROM case_tags JOIN cases ON id = case_id WHERE trashed_at IS NULL ORDER BY tag COLLATE NOCASE',
    );
    return { ...counts.get()!, tags: tags.pluck().all() };
  }
}
