package io.bertgateway.core;

import java.util.Objects;

import org.jspecify.annotations.Nullable;

/**
 * What a reader does with the terms of a tag. Only an allowed term is built; of any other
 * just the tags and lengths are checked, and no rule applies inside it.
 *
 * @see BertReader.Builder#rule(Tag, TagRule)
 */
public final class TagRule {

	private static final Callback NOTHING = (tag, message) -> null;

	static final TagRule ALLOW = new TagRule(Action.ALLOW, NOTHING);

	final Action action;

	final Callback callback;

	private TagRule(Action action, Callback callback) {
		this.action = action;
		this.callback = callback;
	}

	/** Reads the term. This is the default. */
	public static TagRule allow() {
		return ALLOW;
	}

	/** Fails with a {@link LimitExceededException}. */
	public static TagRule refuse() {
		return new TagRule(Action.REFUSE, NOTHING);
	}

	/**
	 * Leaves the term out of its list, or its entry out of its map. Where position
	 * carries meaning, as in a tuple, the atom {@code undefined} takes its place.
	 */
	public static TagRule drop() {
		return new TagRule(Action.DROP, NOTHING);
	}

	/** Gives a binary that holds the term as a message of its own. */
	public static TagRule raw() {
		return callback((tag, message) -> new BinaryTerm(message, null));
	}

	/** Gives what the callback returns. */
	public static TagRule callback(Callback callback) {
		return new TagRule(Action.CALL, Objects.requireNonNull(callback, "callback"));
	}

	/**
	 * Makes a term from bytes that have not been decoded.
	 */
	@FunctionalInterface
	public interface Callback {

		/**
		 * Returns the replacement, or null to drop the term.
		 * @param message the term as a message of its own, version byte first
		 */
		@Nullable Term replace(Tag tag, byte[] message);

	}

	enum Action {

		ALLOW, REFUSE, DROP, CALL

	}

}
