// Starts a worker, and notices every way in which it can die.

import { type Core, partOf } from "../lib/core.ts";
import { randomId } from "../lib/text.ts";
import type { Command, Message } from "../worker/protocol.ts";

export class WorkerHandle {
  private readonly worker: Worker;
  private readonly linked = new Set<WebAssembly.Module>();
  private alive = true;

  constructor(
    core: Core,
    onMessage: (message: Message) => void,
    private readonly onDeath: (cause: string) => void,
  ) {
    const lock = `menagerie worker ${randomId()}`;
    this.worker = new Worker(core.workerUrl);
    this.worker.onmessage = ({ data }: MessageEvent<Message>): void => {
      // A worker that the browser kills fires no event, but its lock comes free.
      if (data.type === "locked") navigator.locks.request(lock, () => this.kill("it was ended"));
      else if (this.alive) onMessage(data);
    };
    this.worker.onerror = (event: ErrorEvent): void => {
      event.preventDefault();
      this.kill(event.message || "it could not start");
    };
    this.send({ type: "boot", module: core.module, lock });
  }

  send(command: Command): void {
    const part = "language" in command ? partOf(command.language) : undefined;
    if (part && !this.linked.has(part)) {
      this.linked.add(part);
      this.send({ type: "link", part });
    }
    this.worker.postMessage(command);
  }

  kill(cause: string): void {
    if (!this.alive) return;
    this.alive = false;
    this.worker.terminate();
    this.onDeath(cause);
  }
}
