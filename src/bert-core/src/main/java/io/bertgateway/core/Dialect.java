package io.bertgateway.core;

import java.util.List;
import java.util.Objects;
import java.util.Optional;

import org.jspecify.annotations.Nullable;

/**
 * How a peer wants values written. Readers accept every form, so a dialect matters only
 * for writing, and for the meaning of {@code {bert,nil}}. Derive your own with
 * {@link #toBuilder()}.
 */
public final class Dialect {

	/** BERT 1.0, for Ruby, Python, Node and Haskell. */
	public static final Dialect BERT = new Builder().name("bert").build();

	/** Version 2 of github/bert: BERT 1.0 whose text names its encoding. */
	public static final Dialect BERT_V2 = BERT.toBuilder().name("bert-v2").version2(true).build();

	/** For BertGate, bert.erl and bertex. */
	public static final Dialect BERTGATE = BERT.toBuilder()
		.name("bertgate")
		.floats(Floats.BINARY)
		.maps(Maps.RAW_DICT)
		.nulls(Nulls.NIL)
		.compactByteLists(true)
		.complexEmptyList(true)
		.build();

	/** What {@code term_to_binary} writes in Erlang and Elixir. */
	public static final Dialect ERLANG = BERT.toBuilder()
		.name("erlang")
		.atoms(Atoms.UTF8)
		.floats(Floats.BINARY)
		.maps(Maps.NATIVE)
		.nulls(Nulls.NIL)
		.complexBooleans(false)
		.compactByteLists(true)
		.build();

	/**
	 * {@link #ERLANG} with Elixir's structs for dates, times, decimals, sets and URIs.
	 */
	public static final Dialect ELIXIR = ERLANG.toBuilder().name("elixir").elixirStructs(true).build();

	/** For JavaScript codecs, bert.ws among them. */
	public static final Dialect BROWSER = ERLANG.toBuilder()
		.name("browser")
		.atoms(Atoms.ASCII)
		.compactByteLists(false)
		.build();

	private static final List<Dialect> BUILT_IN = List.of(BERT, BERT_V2, BERTGATE, ERLANG, BROWSER, ELIXIR);

	private final String name;

	private final Atoms atoms;

	private final Floats floats;

	private final Maps maps;

	private final Nulls nulls;

	private final Keys keys;

	private final boolean sortedKeys;

	private final boolean complexBooleans;

	private final boolean complexEmptyList;

	private final boolean compactByteLists;

	private final boolean version2;

	private final boolean elixirStructs;

	private final Dialect insideMap;

	private Dialect(Builder builder) {
		this.name = builder.name;
		this.atoms = builder.atoms;
		this.floats = builder.floats;
		this.maps = builder.maps;
		this.nulls = builder.nulls;
		this.keys = builder.keys;
		this.sortedKeys = builder.sortedKeys;
		this.complexBooleans = builder.complexBooleans;
		this.complexEmptyList = builder.complexEmptyList;
		this.compactByteLists = builder.compactByteLists;
		this.version2 = builder.version2;
		this.elixirStructs = builder.elixirStructs;
		this.insideMap = (this.maps != Maps.RAW_DICT) ? this
				: toBuilder().name(this.name)
					.maps(Maps.NATIVE)
					.nulls((this.nulls == Nulls.COMPLEX) ? Nulls.NIL : this.nulls)
					.complexBooleans(false)
					.complexEmptyList(false)
					.build();
	}

	/** Returns the dialects that {@link #named(String)} knows. */
	public static List<Dialect> builtIn() {
		return BUILT_IN;
	}

	/** Finds a built-in dialect, ignoring case and taking {@code _} for {@code -}. */
	public static Optional<Dialect> named(String name) {
		for (Dialect dialect : BUILT_IN) {
			if (dialect.name.equalsIgnoreCase(name.replace('_', '-'))) {
				return Optional.of(dialect);
			}
		}
		return Optional.empty();
	}

	public String name() {
		return this.name;
	}

	public Atoms atoms() {
		return this.atoms;
	}

	public Floats floats() {
		return this.floats;
	}

	public Maps maps() {
		return this.maps;
	}

	public Nulls nulls() {
		return this.nulls;
	}

	public Keys keys() {
		return this.keys;
	}

	/** Tells whether a map is written in the order of its keys, not its own. */
	public boolean sortedKeys() {
		return this.sortedKeys;
	}

	/** Tells whether true is {@code {bert,true}}, not the bare atom. */
	public boolean complexBooleans() {
		return this.complexBooleans;
	}

	/** Tells whether {@code {bert,nil}} stands for the empty list, not for null. */
	public boolean complexEmptyList() {
		return this.complexEmptyList;
	}

	/** Tells whether a list of bytes is written with tag 107, not 108. */
	public boolean compactByteLists() {
		return this.compactByteLists;
	}

	/** Tells whether messages start with 132 and have text under tags 112 and 113. */
	public boolean version2() {
		return this.version2;
	}

	/**
	 * Tells whether a mapper writes dates, times, decimals, sets and URIs as Elixir's
	 * structs.
	 */
	public boolean elixirStructs() {
		return this.elixirStructs;
	}

	/**
	 * Returns the dialect of everything inside a map. That is this one, except with
	 * {@link Maps#RAW_DICT}, whose contents use no complex types.
	 */
	public Dialect insideMap() {
		return this.insideMap;
	}

	public Term nullTerm() {
		return switch (this.nulls) {
			case COMPLEX -> ComplexTypes.NIL;
			case NIL -> AtomTerm.NIL;
			case UNDEFINED -> ComplexTypes.UNDEFINED;
		};
	}

	public Term booleanTerm(boolean value) {
		if (this.complexBooleans) {
			return value ? ComplexTypes.TRUE : ComplexTypes.FALSE;
		}
		return value ? AtomTerm.TRUE : AtomTerm.FALSE;
	}

	/** Returns the map key for a property of an object. */
	public Term keyTerm(String name) {
		return (this.keys == Keys.ATOM) ? Term.atom(name) : Term.binary(name);
	}

	/**
	 * Rewrites the nulls, booleans, maps and strings of a term from another dialect's
	 * conventions to this one's. Between equal dialects nothing changes.
	 * @throws TermMismatchException if two keys of a map become the same
	 */
	public Term convert(Term term, Dialect from) {
		return equals(from) ? term : DialectConversion.convert(term, from, this);
	}

	/** Returns a builder with these settings and the name {@code custom}. */
	public Builder toBuilder() {
		return new Builder().atoms(this.atoms)
			.floats(this.floats)
			.maps(this.maps)
			.nulls(this.nulls)
			.keys(this.keys)
			.sortedKeys(this.sortedKeys)
			.complexBooleans(this.complexBooleans)
			.complexEmptyList(this.complexEmptyList)
			.compactByteLists(this.compactByteLists)
			.version2(this.version2)
			.elixirStructs(this.elixirStructs);
	}

	@Override
	public boolean equals(@Nullable Object other) {
		return this == other || (other instanceof Dialect that && this.name.equals(that.name)
				&& this.atoms == that.atoms && this.floats == that.floats && this.maps == that.maps
				&& this.nulls == that.nulls && this.keys == that.keys && this.sortedKeys == that.sortedKeys
				&& this.complexBooleans == that.complexBooleans && this.complexEmptyList == that.complexEmptyList
				&& this.compactByteLists == that.compactByteLists && this.version2 == that.version2
				&& this.elixirStructs == that.elixirStructs);
	}

	@Override
	public int hashCode() {
		return this.name.hashCode();
	}

	@Override
	public String toString() {
		return this.name;
	}

	/**
	 * Which atoms are written with the old tag 100. The others get 119 or 118.
	 */
	public enum Atoms {

		/** All that Latin-1 can spell. */
		LATIN1,

		/** Those in ASCII. */
		ASCII,

		/** None. */
		UTF8

	}

	/**
	 * How floats are written.
	 */
	public enum Floats {

		/** Tag 99: 31 bytes of text. */
		TEXT,

		/** Tag 70: eight bytes. */
		BINARY

	}

	/**
	 * How maps are written.
	 */
	public enum Maps {

		/** Tag 116. */
		NATIVE,

		/** {@code {bert,dict,Pairs}}, at every depth. */
		DICT,

		/** {@code {bert,dict,Pairs}} whose keys and values are plain Erlang terms. */
		RAW_DICT

	}

	/**
	 * What stands for null.
	 */
	public enum Nulls {

		/** {@code {bert,nil}}. */
		COMPLEX,

		/** The atom {@code nil}. */
		NIL,

		/** The atom {@code undefined}. */
		UNDEFINED

	}

	/**
	 * What the names of an object's properties become.
	 */
	public enum Keys {

		ATOM, BINARY

	}

	/**
	 * Builds a {@link Dialect}. Each setting is described at its accessor there.
	 */
	public static final class Builder {

		private String name = "custom";

		private Atoms atoms = Atoms.LATIN1;

		private Floats floats = Floats.TEXT;

		private Maps maps = Maps.DICT;

		private Nulls nulls = Nulls.COMPLEX;

		private Keys keys = Keys.ATOM;

		private boolean sortedKeys;

		private boolean complexBooleans = true;

		private boolean complexEmptyList;

		private boolean compactByteLists;

		private boolean version2;

		private boolean elixirStructs;

		private Builder() {
		}

		public Builder name(String name) {
			this.name = Objects.requireNonNull(name, "name");
			return this;
		}

		public Builder atoms(Atoms atoms) {
			this.atoms = Objects.requireNonNull(atoms, "atoms");
			return this;
		}

		public Builder floats(Floats floats) {
			this.floats = Objects.requireNonNull(floats, "floats");
			return this;
		}

		public Builder maps(Maps maps) {
			this.maps = Objects.requireNonNull(maps, "maps");
			return this;
		}

		public Builder nulls(Nulls nulls) {
			this.nulls = Objects.requireNonNull(nulls, "nulls");
			return this;
		}

		public Builder keys(Keys keys) {
			this.keys = Objects.requireNonNull(keys, "keys");
			return this;
		}

		public Builder sortedKeys(boolean sortedKeys) {
			this.sortedKeys = sortedKeys;
			return this;
		}

		public Builder complexBooleans(boolean complexBooleans) {
			this.complexBooleans = complexBooleans;
			return this;
		}

		public Builder complexEmptyList(boolean complexEmptyList) {
			this.complexEmptyList = complexEmptyList;
			return this;
		}

		public Builder compactByteLists(boolean compactByteLists) {
			this.compactByteLists = compactByteLists;
			return this;
		}

		public Builder version2(boolean version2) {
			this.version2 = version2;
			return this;
		}

		public Builder elixirStructs(boolean elixirStructs) {
			this.elixirStructs = elixirStructs;
			return this;
		}

		public Dialect build() {
			if (this.complexEmptyList && this.nulls == Nulls.COMPLEX) {
				throw new IllegalArgumentException("{bert,nil} cannot stand for both null and the empty list");
			}
			return new Dialect(this);
		}

	}

}
