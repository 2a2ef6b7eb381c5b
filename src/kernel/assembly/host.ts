// What the kernel asks of the JavaScript that runs it.

/** Throws. `fault` is a `Fault`, and the numbers are for its message. */
export declare function refuse(fault: i32, given: f64, expected: i32): void;

/** Throws. */
export declare function outOfMemory(): void;

/** Copies the rows of one segment of the reference into place. */
export declare function loadSegment(segment: i32): void;
