/**
 * The scanner that terms, paths and schemas share; not part of the API.
 */
@NullMarked
package io.bertgateway.core.text.internal;

import org.jspecify.annotations.NullMarked;
