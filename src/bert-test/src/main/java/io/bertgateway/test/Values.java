package io.bertgateway.test;

import java.lang.reflect.Type;
import java.util.Arrays;
import java.util.List;

import org.jspecify.annotations.Nullable;

import io.bertgateway.core.BertReader;
import io.bertgateway.core.BertWriter;
import io.bertgateway.core.Dialect;
import io.bertgateway.core.Limits;
import io.bertgateway.core.Term;
import io.bertgateway.jackson.BertMapper;
import io.bertgateway.spring.internal.function.JavaTypes;
import io.bertgateway.spring.internal.function.PageQuery;

/** Converts a test's values as the gateway does. */
record Values(BertMapper mapper, Dialect dialect) {
	/**
	 * A call such as {@code call("M", "f", null)} passes no array, and means one null.
	 */
	List<Term> toTerms(@Nullable Object @Nullable [] values) {
		return (values != null) ? Arrays.stream(values).map(this::toTerm).toList() : List.of(this.dialect.nullTerm());
	}

	List<Term> toArguments(@Nullable Object @Nullable [] values) {
		return (values != null) ? Arrays.stream(values).map(this::toArgument).toList() : toTerms(values);
	}

	/** Spring Data's requests are sent in another form than the mapper gives them. */
	private Term toArgument(@Nullable Object value) {
		if (value != null && isPaging(value.getClass())) {
			return toTerm(PageQuery.argumentFor(value));
		}
		return toTerm(value);
	}

	private static boolean isPaging(Class<?> type) {
		return JavaTypes.isA(type, "org.springframework.data.domain.Pageable")
				|| JavaTypes.isA(type, "org.springframework.data.domain.Sort");
	}

	/** Returns a value as it comes off the wire, where a map may have become a dict. */
	Term toTerm(@Nullable Object value) {
		Term term = this.mapper.binderFor(Object.class).toTerm(value, this.dialect);
		byte[] bytes = BertWriter.builder().dialect(this.dialect).limits(Limits.NONE).build().write(term);
		return BertReader.builder().limits(Limits.NONE).build().read(bytes);
	}

	@Nullable Object fromTerm(Term term, Type type) {
		return this.mapper.binderFor(type).fromTerm(term, this.dialect);
	}
}
