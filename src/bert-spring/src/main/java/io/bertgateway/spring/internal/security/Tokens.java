package io.bertgateway.spring.internal.security;

import java.nio.charset.StandardCharsets;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.ArrayList;
import java.util.List;

import org.jspecify.annotations.Nullable;

import io.bertgateway.core.Term;
import io.bertgateway.core.text.internal.TermText;
import io.bertgateway.spring.security.BertGrant;

/** The configured tokens. The time that a check takes tells nothing of their secrets. */
public final class Tokens {

	private static final int MAX_LENGTH = 64 * 1024;

	private final List<byte[]> digests = new ArrayList<>();

	private final List<BertGrant> grants = new ArrayList<>();

	public void add(String secret, BertGrant grant) {
		this.digests.add(digest(secret));
		this.grants.add(grant);
	}

	@Nullable BertGrant find(Term token) {
		String text = textOf(token);
		if (text == null || this.digests.isEmpty()) {
			return null;
		}
		byte[] digest = digest(text);
		BertGrant found = null;
		for (int i = 0; i < this.digests.size(); i++) {
			found = MessageDigest.isEqual(digest, this.digests.get(i)) ? this.grants.get(i) : found;
		}
		return found;
	}

	/** Returns text in any of the forms that clients send it in. */
	static @Nullable String textOf(Term term) {
		return TermText.of(term, MAX_LENGTH);
	}

	static byte[] digest(String text) {
		try {
			return MessageDigest.getInstance("SHA-256").digest(text.getBytes(StandardCharsets.UTF_8));
		}
		catch (NoSuchAlgorithmException ex) {
			throw new IllegalStateException("Every Java has SHA-256", ex);
		}
	}

}
