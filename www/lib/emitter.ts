// A typed event with any number of listeners.

export class Emitter<Event = void> {
  private readonly listeners: ((event: Event) => void)[] = [];

  on(listener: (event: Event) => void): void {
    this.listeners.push(listener);
  }

  emit(event: Event): void {
    for (const listener of this.listeners) listener(event);
  }
}
