package io.bertgateway.cli.print;

import io.bertgateway.core.Term;
import io.bertgateway.core.TermCursor;

/** Prints terms to standard output, each followed by a line break. */
public interface Printer {

	void print(Term term);

	/** Prints the term that starts at the cursor. */
	default void print(TermCursor cursor) {
		print(cursor.term());
	}

}
