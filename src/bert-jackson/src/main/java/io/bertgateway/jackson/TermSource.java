package io.bertgateway.jackson;

import java.io.IOException;

import org.jspecify.annotations.Nullable;

import io.bertgateway.core.Term;

/** Where a parser gets its top-level terms from. */
interface TermSource {
/** Returns the next term, or null after the last. */
@Nullable Term next() throws IOException;
}
