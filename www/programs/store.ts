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

  /** Says whether the record will outlive the page. */
  write(key: string, record: StoredRecord): boolean {
    const json = JSON.stringify({ version: FORMAT_VERSION, ...record });
    this.unsaved.set(key, json);
    try {
      this.storage?.setItem(PREFIX + key, json);
      return this.available && this.unsaved.delete(key);
    } catch {
      return false;
    }
  }

  remove(key: string): void {
    this.unsaved.delete(key);
    this.storage?.removeItem(PREFIX + key);
  }
}
