import { PAGE_SIZE } from '../figures/heat-map.js';
import { formatCount, present } from '../format.js';
import { block, button, element } from './elements.js';

export interface TableColumn<Row> {
  title: string;
  hint?: string;
  value(row: Row): string | number;
  /** For a column of numbers. Text is shown as it is, and is what the filter searches. */
  format?: (value: number) => string;
  isDoubtful?(row: Row): boolean;
  isNotable?(row: Row): boolean;
}

interface Listeners<Row> {
  /** Makes rows selectable. */
  onSelect?: (row: Row) => void;
  /** Receives the rows in view, whenever they change. */
  onPage?: (rows: Row[]) => void;
}

/** A table shows this many rows whole. Of the next it shows half, so that one sees that it scrolls. */
const WHOLE_ROWS = 12;

const collator = new Intl.Collator('en', { numeric: true });

/** A table that can be sorted and filtered, and that draws one page of its rows. */
export class DataTable<Row> {
  readonly node: HTMLElement;
  /** Called when the reader, not the program, selects a row. */
  onChoice?: (row: Row) => void;
  private readonly body = element('tbody');
  private readonly pager = block('pager');
  private readonly headers: HTMLElement[];
  private query = '';
  private order?: { column: number; sign: number };
  private matching: Row[] = [];
  private inView: Row[] = [];
  private selected?: Row;

  constructor(
    noun: string,
    private readonly rows: readonly Row[],
    private readonly columns: readonly TableColumn<Row>[],
    private readonly listeners: Listeners<Row> = {},
    wholeRows = WHOLE_ROWS,
  ) {
    this.headers = columns.map(({ title, hint = '', format }, at) =>
      element(
        'th',
        { scope: 'col', title: hint.replaceAll('`', ''), className: format ? 'number' : '' },
        button(title, () => this.sortBy(at)),
      ),
    );
    const filter = element('input', { type: 'search', placeholder: `Filter ${noun}`, ariaLabel: `Filter ${noun}` });
    filter.oninput = () => {
      this.query = filter.value.trim().toLowerCase();
      this.arrange();
    };
    const table = element('table', {}, element('thead', {}, element('tr', {}, ...this.headers)), this.body);
    this.node = block('table', rows.length > 1 && block('controls', filter, this.pager), block('scroller', table));
    this.node.style.setProperty('--rows', String(wholeRows));
    this.arrange();
  }

  select(row: Row | undefined): void {
    if (row === undefined || row === this.selected) return;
    this.selected = row;
    const at = this.matching.indexOf(row);
    if (at >= 0 && !this.inView.includes(row)) this.showFrom(at - (at % PAGE_SIZE));
    this.markSelected();
    this.listeners.onSelect?.(row);
  }

  /** Selects `row` at the reader's wish. */
  choose(row: Row): void {
    this.select(row);
    this.onChoice?.(row);
  }

  /** Shows `row` as the selected one, but turns no page and tells no listener. */
  mark(row: Row | undefined): void {
    this.selected = row;
    this.markSelected();
  }

  private sortBy(column: number): void {
    const sign = this.order?.column === column ? -this.order.sign : 1;
    this.order = { column, sign };
    this.headers.forEach(
      (header, at) => (header.ariaSort = at !== column ? null : sign > 0 ? 'ascending' : 'descending'),
    );
    this.arrange();
  }

  private arrange(): void {
    const searched = this.columns.filter(({ format }) => !format);
    this.matching = this.rows.filter((row) =>
      searched.some((column) => String(column.value(row)).toLowerCase().includes(this.query)),
    );
    if (this.order) {
      const { sign } = this.order;
      const column = this.columns[this.order.column];
      this.matching.sort((first, second) => {
        const [a, b] = [column.value(first), column.value(second)];
        if (typeof a === 'string' || typeof b === 'string') return sign * collator.compare(String(a), String(b));
        // A missing value comes last in either direction.
        return Number(Number.isNaN(a)) - Number(Number.isNaN(b)) || sign * (a - b) || 0;
      });
    }
    this.showFrom(0);
  }

  private showFrom(first: number): void {
    const { length } = this.matching;
    this.inView = this.matching.slice(first, first + PAGE_SIZE);
    this.body.replaceChildren(...this.inView.map((row) => this.line(row)));
    this.markSelected();
    const turn = (label: string, to: number): HTMLElement =>
      Object.assign(
        button(label, () => this.showFrom(to)),
        { disabled: to < 0 || to >= length },
      );
    const range = `${formatCount(first + 1)}–${formatCount(first + this.inView.length)} of ${formatCount(length)}`;
    this.pager.replaceChildren(length === 0 ? 'Nothing matches' : range);
    if (length > PAGE_SIZE) this.pager.append(turn('Previous', first - PAGE_SIZE), turn('Next', first + PAGE_SIZE));
    this.listeners.onPage?.(this.inView);
  }

  private line(row: Row): HTMLElement {
    const { onSelect } = this.listeners;
    const cells = this.columns.map((column, at) => {
      const value = column.value(row);
      const text = typeof value === 'number' && column.format ? column.format(value) : String(value);
      const className = present([
        column.format && 'number',
        column.isDoubtful?.(row) && 'doubtful',
        column.isNotable?.(row) && 'notable',
      ]).join(' ');
      // The button takes the keyboard's focus; its click reaches the row.
      return element(
        'td',
        { className },
        at === 0 && onSelect ? element('button', { type: 'button', title: text }, text) : text,
      );
    });
    const onclick = (): void => this.choose(row);
    return element('tr', onSelect ? { className: 'selectable', onclick } : {}, ...cells);
  }

  private markSelected(): void {
    this.inView.forEach((row, at) => (this.body.rows[at].ariaCurrent = row === this.selected ? 'true' : null));
  }
}
