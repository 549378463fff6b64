/** A member of a `List`. It is in one list at most. */
export interface Linked<T> {
  previous: T | undefined;
  next: T | undefined;
}

/** A list whose members hold the links, so that adding or removing one allocates nothing and searches nothing. */
export class List<T extends Linked<T>> {
  last: T | undefined = undefined;

  has(member: T): boolean {
    return member.next !== undefined || member === this.last;
  }

  add(member: T): void {
    member.previous = this.last;
    if (this.last !== undefined) this.last.next = member;
    this.last = member;
  }

  remove(member: T): void {
    if (!this.has(member)) return;
    const { previous, next } = member;
    if (previous !== undefined) previous.next = next;
    if (next !== undefined) next.previous = previous;
    else this.last = previous;
    member.previous = member.next = undefined;
  }

  newestFirst(): T[] {
    const members: T[] = [];
    for (let member = this.last; member !== undefined; member = member.previous) members.push(member);
    return members;
  }
}
