// Versioned JSON records in web storage, which may be denied, full or hold anything at all.

const PREFIX = "menagerie.";
const FORMAT_VERSION = 1;

export type StoredRecord = Record<string, unknown>;

export class Store {
  /** What could not be written lasts as long as the page. */
  private readonly unsaved = new Map<string, string>();
  private readonly storage?: Storage;

  /** Without an area, it touches no storage. */
  constructor(area?: "localStorage" | "sessionStorage") {
    try {
      this.storage = area && window[area];
      this.storage?.getItem(PREFIX);
    } catch {
      this.storage = undefined;
    }
  }

  get available(): boolean {
    return Boolean(this.storage);
  }

  /** Whether a record whose key begins so would be lost with the page. */
  hasUnsaved(keyPrefix: string): boolean {
    return [...this.unsaved.keys()].some((key) => key.startsWith(keyPrefix));
  }

  keys(): string[] {
    const stored = Object.keys(this.storage ?? {}).filter((key) => key.startsWith(PREFIX));
    return [...new Set([...stored.map((key) => key.slice(PREFIX.length)), ...this.unsaved.keys()])];
  }

  /** A damaged record, or one of another version, reads as empty and is left as it is. */
  read(key: string): StoredRecord {
    try {
      const record = JSON.parse(this.unsaved.get(key) ?? this.storage?.getItem(PREFIX + key) ?? "");
      return record.version === FORMAT_VERSION ? record : {};
    } catch {
      return {};
    }
  }

  /** Also tries again whatever found no room before. */
  write(key: string, record: StoredRecord): void {
    this.unsaved.set(key, JSON.stringify({ version: FORMAT_VERSION, ...record }));
    for (const [waitingKey, json] of this.storage ? this.unsaved : []) {
      try {
        this.storage?.setItem(PREFIX + waitingKey, json);
        this.unsaved.delete(waitingKey);
      } catch {}
    }
  }

  remove(key: string): void {
    this.unsaved.delete(key);
    this.storage?.removeItem(PREFIX + key);
  }
}
