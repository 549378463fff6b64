import type { Book, ReadingList } from './reading-list';

export class Page {
  constructor(
    private readonly list: ReadingList,
    private readonly document: Document,
  ) {}

  show(): void {
    const form = this.document.querySelector('form')!;
    form.addEventListener('submit', (event) => {
      event.preventDefault();
      this.update(() => {
        this.list.add(form.querySelector('input')!.value);
        form.reset();
      });
    });
    this.update();
  }

  /** Makes a change, and shows the list or what went wrong. */
  private update(change?: () => void): void {
    const alert = this.document.querySelector('[role=alert]')!;
    try {
      change?.();
      this.document.querySelector('ul')!.replaceChildren(...this.list.books.map((book) => this.row(book)));
      alert.textContent = '';
    } catch (error) {
      alert.textContent = (error as Error).message;
    }
  }

  private row({ title, finished }: Book): HTMLElement {
    const [item, label, note] = ['li', 'label', 'small'].map((tag) => this.document.createElement(tag));
    const box = Object.assign(this.document.createElement('input'), { type: 'checkbox', checked: Boolean(finished) });
    box.addEventListener('change', () => this.update(() => this.list.setFinished(title, box.checked)));
    if (finished) note.textContent = `Finished on ${new Date(finished).toLocaleDateString()}`;
    label.append(box, title, note);
    item.append(label);
    return item;
  }
}
