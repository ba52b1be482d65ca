/** A stretch of a file's text, in UTF-16 units from its start. `end` is exclusive. */
export interface Span {
  readonly start: number;
  readonly end: number;
}

/** Whether a cursor at `offset` touches the span: one that stands just after a name is still on it. */
export function touches(span: Span, offset: number): boolean {
  return span.start <= offset && offset <= span.end;
}

export function encloses(outer: Span, inner: Span): boolean {
  return outer.start <= inner.start && inner.end <= outer.end;
}
