package io.bertgateway.spring.module;

import java.lang.reflect.Method;
import java.util.List;
import java.util.function.Function;

import kotlin.sequences.Sequence;
import kotlin.sequences.SequencesKt;
import org.jspecify.annotations.Nullable;
import org.springframework.core.ResolvableType;
import org.springframework.data.domain.Page;
import org.springframework.data.domain.PageImpl;
import org.springframework.data.domain.PageRequest;
import org.springframework.data.domain.Pageable;
import org.springframework.data.domain.Slice;
import org.springframework.data.domain.SliceImpl;
import org.springframework.util.ReflectionUtils;

import io.bertgateway.spring.internal.function.JavaTypes;
import io.bertgateway.spring.internal.function.KotlinSignatures;

/**
 * What the mapper is given in place of a value that it would write wrongly.
 *
 * @param type the type that is written
 * @param conversion makes a value of that type
 */
record ValueForm(ResolvableType type, Function<Object, @Nullable Object> conversion) {

	/**
	 * Returns the form of a declared type.
	 * @param guard applies to a value, or to the content of a page, if it is not null
	 */
	static ValueForm of(ResolvableType type, @Nullable Function<Object, @Nullable Object> guard) {
		Class<?> raw = type.toClass();
		Function<Object, @Nullable Object> guarded = (guard != null) ? guard : (value) -> value;
		if (raw == void.class || raw == Void.class || KotlinSignatures.isUnit(raw)) {
			return new ValueForm(ResolvableType.forClass(Void.class), (value) -> null);
		}
		if (JavaTypes.isA(raw, "kotlin.sequences.Sequence")) {
			return Sequences.formOf(type, guarded);
		}
		if (JavaTypes.isA(raw, "org.springframework.data.domain.Slice")) {
			return new ValueForm(type, (slice) -> Slices.writable(slice, guard));
		}
		Method unboxer = KotlinSignatures.unboxerOf(raw);
		if (unboxer != null) {
			ReflectionUtils.makeAccessible(unboxer);
			return new ValueForm(ResolvableType.forMethodReturnType(unboxer), (value) -> {
				Object content = raw.isInstance(value) ? ReflectionUtils.invokeMethod(unboxer, value) : value;
				return (content != null) ? guarded.apply(content) : null;
			});
		}
		return new ValueForm(type, guarded);
	}

	private static final class Sequences {

		static ValueForm formOf(ResolvableType type, Function<Object, @Nullable Object> guard) {
			return new ValueForm(ResolvableType.forClassWithGenerics(List.class, type.as(Sequence.class).getGeneric()),
					(value) -> guard.apply(SequencesKt.toMutableList((Sequence<?>) value)));
		}

	}

	private static final class Slices {

		/** The getters of an unpaged {@code Pageable} throw, so it becomes one page. */
		static Object writable(Object value, @Nullable Function<Object, @Nullable Object> guard) {
			Slice<?> slice = (guard != null) ? ((Slice<?>) value).map(guard) : (Slice<?>) value;
			if (slice.getPageable().isPaged()) {
				return slice;
			}
			Pageable all = PageRequest.of(0, Math.max(1, slice.getNumberOfElements()), slice.getSort());
			return (slice instanceof Page<?> page) ? new PageImpl<>(page.getContent(), all, page.getTotalElements())
					: new SliceImpl<>(slice.getContent(), all, slice.hasNext());
		}

	}

}
