/**
 * Reads and writes the file formats that hold many terms.
 */
@NullMarked
package io.bertgateway.core.file;

import org.jspecify.annotations.NullMarked;
