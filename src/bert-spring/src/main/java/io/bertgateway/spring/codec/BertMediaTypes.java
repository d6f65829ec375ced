package io.bertgateway.spring.codec;

import java.util.List;
import java.util.Optional;

import org.jspecify.annotations.Nullable;
import org.springframework.http.MediaType;
import org.springframework.util.MimeType;

import io.bertgateway.core.Dialect;

/** The media types of BERT bodies. */
public final class BertMediaTypes {

	/** A term in the mapper's dialect, which is {@code bert} by default. */
	public static final String BERT_VALUE = "application/x-bert";

	/** A term in the dialect {@code erlang}, as {@code term_to_binary} writes it. */
	public static final String ERLANG_VALUE = "application/x-erlang-binary";

	/** A term in the dialect {@code elixir}. The parameter names any built-in dialect. */
	public static final String ELIXIR_VALUE = ERLANG_VALUE + ";dialect=elixir";

	/** The same as {@link #BERT_VALUE} in base64, for channels that carry only text. */
	public static final String BERT_BASE64_VALUE = "application/x-bert-base64";

	/** See {@link #BERT_VALUE}. */
	public static final MediaType BERT = MediaType.valueOf(BERT_VALUE);

	/** See {@link #ERLANG_VALUE}. */
	public static final MediaType ERLANG = MediaType.valueOf(ERLANG_VALUE);

	/** See {@link #ELIXIR_VALUE}. */
	public static final MediaType ELIXIR = MediaType.valueOf(ELIXIR_VALUE);

	/** See {@link #BERT_BASE64_VALUE}. */
	public static final MediaType BERT_BASE64 = MediaType.valueOf(BERT_BASE64_VALUE);
	static final List<MediaType> ALL = List.of(BERT, ERLANG, BERT_BASE64);

	private BertMediaTypes() {
	}

	/**
	 * Returns the dialect that a media type asks for, or none if it names an unknown one.
	 * @param otherwise the dialect of a type that does not say
	 */
	public static Optional<Dialect> dialectOf(@Nullable MimeType type, Dialect otherwise) {
		String name = (type != null) ? type.getParameter("dialect") : null;
		if (name != null) {
			return Dialect.named(name.replace("\"", ""));
		}
		return Optional.of(ERLANG.equalsTypeAndSubtype(type) ? Dialect.ERLANG : otherwise);
	}

	/** Tells whether a type is one of ours by name: a wildcard is not. */
	static boolean isNamed(@Nullable MimeType type) {
		return (BERT.equalsTypeAndSubtype(type) || ERLANG.equalsTypeAndSubtype(type) || isBase64(type))
				&& dialectOf(type, Dialect.BERT).isPresent();
	}

	static boolean isBase64(@Nullable MimeType type) {
		return BERT_BASE64.equalsTypeAndSubtype(type);
	}

}
