// Holds what the terminal has yet to show, in bounded space however fast a program prints.

import type { Transcript } from "#core";
import { lastPart } from "../lib/text.ts";
import { type Happening, MAX_SCROLLBACK_CHARACTERS, type Piece, type Preview } from "./protocol.ts";

/** More characters than this between two reports are a flood, of which only the end is drawn. */
const FLOOD_CHARACTERS = 4000;
const PREVIEW_LINES = 80;

export class Feed {
  private happenings: Happening[] = [];
  /** The program's text since the last happening. */
  private pieces: Piece[] = [];
  private characters = 0;
  private charactersSinceTake = 0;
  private dropped = false;

  add(happening: Happening): void {
    this.closePieces();
    this.happenings.push(happening);
  }

  addTranscript({ replace, dropped, pieces }: Transcript): void {
    if (replace) {
      this.forgetPieces();
      this.dropped = dropped;
      if (this.happenings.at(-1)?.kind !== "rewind") this.happenings.push({ kind: "rewind" });
    }
    for (const piece of pieces) {
      this.pieces.push(piece);
      this.characters += piece.text.length;
      this.charactersSinceTake += piece.text.length;
    }
    if (this.characters > 2 * MAX_SCROLLBACK_CHARACTERS) this.trim();
  }

  take(running: boolean): { happenings: Happening[]; preview?: Preview } {
    const flooding = running && this.charactersSinceTake > FLOOD_CHARACTERS;
    if (!flooding) this.closePieces();
    this.charactersSinceTake = 0;
    return {
      happenings: this.happenings.splice(0),
      preview: flooding ? this.preview() : undefined,
    };
  }

  private preview(): Preview {
    const texts = this.lastPieces(FLOOD_CHARACTERS).map((piece) => piece.text);
    const text = texts.join("").split("\n").slice(-PREVIEW_LINES).join("\n");
    return { text, dropped: this.dropped };
  }

  private lastPieces(characters: number): Piece[] {
    const kept: Piece[] = [];
    for (let i = this.pieces.length - 1, room = characters; i >= 0 && room > 0; i--) {
      const { kind, text } = this.pieces[i] as Piece;
      kept.push({ kind, text: lastPart(text, room) });
      room -= text.length;
    }
    return kept.reverse();
  }

  private trim(): void {
    this.pieces = this.lastPieces(MAX_SCROLLBACK_CHARACTERS);
    this.characters = MAX_SCROLLBACK_CHARACTERS;
    this.dropped = true;
  }

  private closePieces(): void {
    if (this.characters > MAX_SCROLLBACK_CHARACTERS) this.trim();
    if (this.dropped) this.happenings.push({ kind: "dropped" });
    for (const piece of this.pieces) this.happenings.push(piece);
    this.forgetPieces();
  }

  private forgetPieces(): void {
    this.pieces = [];
    this.characters = 0;
    this.dropped = false;
  }
}
