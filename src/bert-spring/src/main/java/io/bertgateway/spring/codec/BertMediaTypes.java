package io.bertgateway.spring.codec;

import java.util.List;

import org.jspecify.annotations.Nullable;
import org.springframework.http.MediaType;
import org.springframework.util.MimeType;

/** The media types of BERT bodies. */
public final class BertMediaTypes {

	/** A term in the mapper's dialect, which is {@code bert} by default. */
	public static final String BERT_VALUE = "application/x-bert";

	/** A term in the dialect {@code erlang}, as {@code term_to_binary} writes it. */
	public static final String ERLANG_VALUE = "application/x-erlang-binary";

	/** The same as {@link #BERT_VALUE} in base64, for channels that carry only text. */
	public static final String BERT_BASE64_VALUE = "application/x-bert-base64";

	/** See {@link #BERT_VALUE}. */
	public static final MediaType BERT = MediaType.valueOf(BERT_VALUE);

	/** See {@link #ERLANG_VALUE}. */
	public static final MediaType ERLANG = MediaType.valueOf(ERLANG_VALUE);

	/** See {@link #BERT_BASE64_VALUE}. */
	public static final MediaType BERT_BASE64 = MediaType.valueOf(BERT_BASE64_VALUE);
	static final List<MediaType> ALL = List.of(BERT, ERLANG, BERT_BASE64);

	private BertMediaTypes() {
	}

	/** Tells whether a type is one of ours by name: a wildcard is not. */
	static boolean isNamed(@Nullable MimeType type) {
		return BERT.equalsTypeAndSubtype(type) || ERLANG.equalsTypeAndSubtype(type) || isBase64(type);
	}

	static boolean isBase64(@Nullable MimeType type) {
		return BERT_BASE64.equalsTypeAndSubtype(type);
	}

}
