import { present } from '../format.js';

type Child = Node | string | false | undefined;

/** Children that are strings become text, so no name is ever read as markup. */
export function element<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  properties: Partial<HTMLElementTagNameMap[Tag]> = {},
  ...children: Child[]
): HTMLElementTagNameMap[Tag] {
  const node = Object.assign(document.createElement(tag), properties);
  node.append(...present(children));
  return node;
}

export const block = (className: string, ...children: Child[]): HTMLElement =>
  element('div', { className }, ...children);

export const section = (id: string, title: string, ...children: Child[]): HTMLElement =>
  element('section', { id }, element('h2', {}, title), ...children);

export const button = (label: string, onclick: () => void): HTMLButtonElement =>
  element('button', { type: 'button', onclick }, label);

export const folded = (summary: string, ...children: Child[]): HTMLElement =>
  element('details', {}, element('summary', {}, summary), ...children);

export const message = (kind: 'warning' | 'note', text: string): HTMLElement =>
  element(
    'p',
    { className: `message ${kind}` },
    element('strong', {}, kind === 'warning' ? 'Warning: ' : 'Note: '),
    text,
  );

export const tile = (label: string, value: string, detail: string, isDoubtful = false): HTMLElement =>
  block(`tile${isDoubtful ? ' doubtful' : ''}`, block('label', label), block('value', value), block('detail', detail));

/** An area that shows what `build` makes of the latest choice, however long earlier ones take. */
export function liveArea<Choice>(id: string, build: (choice: Choice) => Child[] | Promise<Child[]>) {
  const node = element('section', { id });
  let latest = 0;
  async function show(choice: Choice): Promise<void> {
    const turn = ++latest;
    node.ariaBusy = 'true';
    const children = await (async () => build(choice))().catch((error: unknown) => [failure(error)]);
    if (turn !== latest) return;
    node.replaceChildren(...present(children));
    node.ariaBusy = 'false';
  }
  return { node, show: (choice: Choice): void => void show(choice) };
}

/** Goes to the first of `selectors` that matches, once all is drawn: until then, what lies above may still grow. */
export function reveal(...selectors: string[]): void {
  requestAnimationFrame(() => {
    if (document.querySelector('[aria-busy=true], .picture:empty')) return reveal(...selectors);
    const target = selectors.map((selector) => document.querySelector<HTMLElement>(selector)).find(Boolean);
    if (!target) return;
    target.tabIndex = -1;
    target.focus({ preventScroll: true });
    target.scrollIntoView();
  });
}

export const failure = (error: unknown): HTMLElement =>
  element('p', { className: 'message warning', role: 'alert' }, `This cannot be shown. ${String(error)}`);
