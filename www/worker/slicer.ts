// Sizes a run's slices by the clock. Short calls keep Stop quick, and let V8 swap in optimised code.

import type { Session, Status } from "#core";

const SLICE_MS = 2;
const MIN_BUDGET = 2_000;
/** A program can turn from cheap work to dear work within a slice, so none may be very long. */
const MAX_BUDGET = 300_000;

export class Slicer {
  private budget = MIN_BUDGET;

  resume(session: Session): Status {
    const began = performance.now();
    const status = session.resume(this.budget);
    const growth = Math.min(2, SLICE_MS / (performance.now() - began));
    this.budget = Math.max(MIN_BUDGET, Math.min(MAX_BUDGET, Math.round(this.budget * growth)));
    return status;
  }
}
