/** @internal */
export type Details = LanguageInfo & {
  origin: string;
  lineComment: string;
  takesArgs: boolean;
  notations: { id: string; name: string }[];
  /** The ids that `translate` takes as a target, this one included. Empty outside CS 331. */
  dialects: string[];
};

/** @internal */
export type Topic = { title: string; rows: { code: string; note: string }[] };

/** @internal */
export type Finding = Diagnostic & Range & { severity: "error" | "warning"; fix?: Fix };

/** @internal A node of the tree. They come in preorder, since the tree may be very deep. */
export type OutlineNode = Range & { label: string; depth: number };

/** @internal */
export type Listing = {
  name: string;
  instructions: (Range & { address: number; operation: string; operands: string })[];
};

/** @internal `ours` lies in the program, and `theirs` in the pasted table. */
export type Difference = { message: string; ours: Range; theirs: Range };

/** @internal */
export type Link = { language: string; source: string; args: string[]; replay?: Replay };

/** @internal `note` says what was assumed, such as a code page. */
export type OpenedFile = { source: string; language?: string; note?: string };
