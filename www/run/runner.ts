// The page's end of the worker: sends commands, and passes on what comes back.

import type { Place, Progress, Replay } from "#core";
import { type Core, partLoaded, partOf } from "../lib/core.ts";
import { Emitter } from "../lib/emitter.ts";
import type { Command, Message, Report, RunInfo, Snapshot } from "../worker/protocol.ts";
import { WorkerHandle } from "./worker-handle.ts";

/** A worker that ignores Stop for this long is hung. Compiling the largest source takes less. */
const STOP_PATIENCE_MS = 5000;
/** Runs whose source is remembered, to show where an error in an earlier definition lies. */
const MAX_REMEMBERED_RUNS = 30;

const IDLE: Progress = {
  status: "idle",
  run: 0,
  seed: 0,
  fromEarlierState: false,
  result: [],
  canRewind: false,
};

export class Runner {
  /** For any language. Only the selected one's reports also change `progress`. */
  readonly reported = new Emitter<Report>();
  readonly progressed = new Emitter<Progress>();
  readonly inspected = new Emitter<Snapshot>();
  readonly died = new Emitter<string>();
  readonly restarted = new Emitter();
  progress = IDLE;
  language = "";
  private worker?: WorkerHandle;
  private workerHasAnswered = false;
  private hasDied = false;
  private readonly runs = new Map<string, RunInfo[]>();
  private readonly replayRequests: ((replay: Replay) => void)[] = [];
  private stopTimer?: number;

  /** Commands that wait for the selected language to load. */
  private held?: Command[];

  constructor(private readonly core: Core) {
    partLoaded.on(() => this.release());
  }

  /** Stops any run in the language before. */
  select(language: string): void {
    if (language === this.language) return;
    this.language = language;
    this.setProgress(IDLE);
    if (!partOf(language)) this.worker?.send({ type: "stop" });
    this.held = [];
    this.release();
  }

  private release(): void {
    const { held, language } = this;
    if (!held || !partOf(language)) return;
    this.held = undefined;
    if (this.worker) this.send({ type: "select", language });
    else this.startWorker();
    for (const command of held) this.send(command);
  }

  send(command: Command): void {
    if (this.held) {
      this.held.push(command);
      return;
    }
    const worker = this.worker ?? this.startWorker();
    worker.send(command);
    if (command.type === "start") {
      this.setProgress({ ...this.progress, status: "running", error: undefined, place: undefined });
    } else if (command.type === "stop") {
      this.stopTimer ??= setTimeout(() => worker.kill("it did not answer"), STOP_PATIENCE_MS);
    }
  }

  replay(): Promise<Replay> {
    this.send({ type: "replay" });
    return new Promise((resolve) => this.replayRequests.push(resolve));
  }

  /** The run that a place lies in, or else the current one. */
  runOf({ run }: Place | Progress = this.progress): RunInfo | undefined {
    return this.runs.get(this.language)?.findLast((info) => info.run === run);
  }

  private startWorker(): WorkerHandle {
    this.workerHasAnswered = false;
    this.worker = new WorkerHandle(
      this.core,
      (message) => this.receive(message),
      (cause) => this.replaceWorker(cause),
    );
    this.worker.send({ type: "select", language: this.language });
    if (this.hasDied) this.restarted.emit();
    return this.worker;
  }

  private replaceWorker(cause: string): void {
    this.worker = undefined;
    this.hasDied = true;
    this.runs.clear();
    this.replayRequests.length = 0;
    this.cancelStopTimer();
    this.setProgress(IDLE);
    this.died.emit(cause);
    // One that cannot even start is tried again at the next command, not in an endless loop.
    if (this.workerHasAnswered && !this.held) this.startWorker();
  }

  private receive(message: Message): void {
    this.workerHasAnswered = true;
    this.cancelStopTimer();
    if (message.type === "report") {
      this.receiveReport(message.report);
    } else if (message.type === "snapshot" && message.snapshot.language === this.language) {
      this.inspected.emit(message.snapshot);
    } else if (message.type === "replay") {
      this.replayRequests.shift()?.(message.replay);
    }
  }

  private receiveReport(report: Report): void {
    const begun = report.happenings.filter((happening) => happening.kind === "begin");
    const runs = [...(this.runs.get(report.language) ?? []), ...begun];
    this.runs.set(report.language, runs.slice(-MAX_REMEMBERED_RUNS));
    if (report.language === this.language) this.setProgress(report.progress);
    this.reported.emit(report);
    requestAnimationFrame(() => this.worker?.send({ type: "drawn" }));
  }

  private setProgress(progress: Progress): void {
    this.progress = progress;
    this.progressed.emit(progress);
  }

  private cancelStopTimer(): void {
    clearTimeout(this.stopTimer);
    this.stopTimer = undefined;
  }
}
