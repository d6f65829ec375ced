package io.bertgateway.jackson;

import org.jspecify.annotations.Nullable;
import tools.jackson.core.JsonParser;
import tools.jackson.core.JsonToken;
import tools.jackson.core.ObjectReadContext;
import tools.jackson.core.SerializableString;
import tools.jackson.core.sym.PropertyNameMatcher;
import tools.jackson.core.util.JsonParserDelegate;
import tools.jackson.databind.util.TokenBuffer;

import io.bertgateway.core.Dialect;
import io.bertgateway.core.Term;

/**
 * Holds the values that Jackson must read later (before a type id, or for an unwrapped
 * property) as terms. As tokens they would forget what was a tuple, an atom or a binary.
 */
final class TermBuffer extends TokenBuffer {

	private final BertParser origin;

	TermBuffer(BertParser origin, JsonParser parser, ObjectReadContext context) {
		super(parser, context);
		this.origin = origin;
	}

	@Override
	public void copyCurrentStructure(JsonParser parser) {
		if (parser.hasToken(JsonToken.PROPERTY_NAME)) {
			writeName(parser.currentName());
			parser.nextToken();
		}
		BertParser source = BertParser.behind(parser);
		if (source != null && source.isOnValue()) {
			Term term = source.readTerm();
			writeEmbeddedObject(new Held(term, source.dialect()));
		}
		else {
			super.copyCurrentStructure(parser);
		}
	}

	@Override
	public JsonParser asParser() {
		return new Replay(super.asParser(), this.origin);
	}

	@Override
	public JsonParser asParser(ObjectReadContext context) {
		return new Replay(super.asParser(context), this.origin);
	}

	@Override
	public JsonParser asParser(ObjectReadContext context, JsonParser source) {
		return new Replay(super.asParser(context, source), this.origin);
	}

	private record Held(Term term, Dialect dialect) {
	}

	/** Plays the buffer back, with the tokens of each held term in its place. */
	static final class Replay extends JsonParserDelegate {

		private final JsonParser buffered;

		private final BertParser origin;

		Replay(JsonParser buffered, BertParser origin) {
			super(buffered);
			this.buffered = buffered;
			this.origin = origin;
		}

		@Override
		public @Nullable JsonToken nextToken() {
			if (this.delegate != this.buffered && !this.delegate.streamReadContext().inRoot()) {
				return this.delegate.nextToken();
			}
			this.delegate = this.buffered;
			JsonToken token = this.buffered.nextToken();
			if (token == JsonToken.VALUE_EMBEDDED_OBJECT && this.buffered.getEmbeddedObject() instanceof Held held) {
				this.delegate = this.origin.child(held.term(), held.dialect());
				return this.delegate.nextToken();
			}
			return token;
		}

		@Override
		public @Nullable JsonToken nextValue() {
			JsonToken token = nextToken();
			return (token == JsonToken.PROPERTY_NAME) ? nextToken() : token;
		}

		@Override
		public @Nullable String nextName() {
			return (nextToken() == JsonToken.PROPERTY_NAME) ? currentName() : null;
		}

		@Override
		public boolean nextName(SerializableString name) {
			return name.getValue().equals(nextName());
		}

		@Override
		public int nextNameMatch(PropertyNameMatcher matcher) {
			nextToken();
			return currentNameMatch(matcher);
		}

		@Override
		public @Nullable String currentName() {
			String name = this.delegate.currentName();
			return (name != null) ? name : this.buffered.currentName();
		}

	}

}
