package io.bertgateway.spring.internal.function;

import org.jspecify.annotations.Nullable;
import org.springframework.core.MethodParameter;
import tools.jackson.databind.JavaType;

/**
 * An argument or a result.
 *
 * @param name an argument's name on the wire, or {@code result}
 * @param type what the mapper binds, without a wrapper such as {@code Mono}
 * @param source the parameter or the return type, with inherited annotations
 * @param nullable whether it is declared as nullable, in Java or in Kotlin
 * @param view the {@code @JsonView} that applies, if any
 */
public record WireValue(String name, JavaType type, MethodParameter source, boolean nullable, @Nullable Class<?> view) {
}
