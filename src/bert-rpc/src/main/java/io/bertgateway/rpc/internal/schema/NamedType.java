package io.bertgateway.rpc.internal.schema;

/**
 * A type that is defined once and referred to, also by itself. It gets its name only in
 * an answer, so that types which a caller cannot see leave no trace there.
 */
public final class NamedType {

	private final Origin origin;

	private final String variety;

	private final boolean input;

	private SchemaNode definition = SchemaNode.ANY;

	/**
	 * Creates a type that is yet to be defined.
	 * @param variety what tells it from other forms of its origin, such as a view's name
	 * @param input whether callers send it, as opposed to receiving it
	 */
	public NamedType(Origin origin, String variety, boolean input) {
		this.origin = origin;
		this.variety = variety;
		this.input = input;
	}

	/** Sets the definition, before other threads learn of this type. */
	public void define(SchemaNode definition) {
		this.definition = definition;
	}

	public SchemaNode reference() {
		return SchemaNode.ofKind("ref").with("name", this);
	}

	Origin origin() {
		return this.origin;
	}

	String variety() {
		return this.variety;
	}

	boolean isInput() {
		return this.input;
	}

	SchemaNode definition() {
		return this.definition;
	}

	/**
	 * The declared type that one or more named types are forms of.
	 *
	 * @param id what tells it from all others; it is never shown
	 * @param name its simple name
	 * @param qualifier what goes before that if another has the same
	 */
	public record Origin(String id, String name, String qualifier) {
	}

}
