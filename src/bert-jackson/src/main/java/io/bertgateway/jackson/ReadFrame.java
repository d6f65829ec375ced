package io.bertgateway.jackson;

import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;

import org.jspecify.annotations.Nullable;

import io.bertgateway.core.Dialect;
import io.bertgateway.core.MapTerm;
import io.bertgateway.core.Term;

/**
 * A container that the parser is inside of, and how far it has come. Its contents are
 * either terms or, while it is streamed, still bytes. Siblings share one instance in
 * turn.
 */
final class ReadFrame extends Frame {

	private final @Nullable ReadFrame parent;

	private @Nullable ReadFrame child;

	boolean streamed;

	/** Whether a key has been read and its value has not. */
	boolean valueDue;

	private List<Term> elements = List.of();

	private MapTerm map = MapTerm.EMPTY;

	private @Nullable SeenKeys streamedKeys;

	private @Nullable Set<@Nullable Object> boundKeys;

	private @Nullable CollisionGuard guard;

	ReadFrame(@Nullable ReadFrame parent, Dialect dialect) {
		super(parent, dialect);
		this.parent = parent;
	}

	ReadFrame array(List<Term> elements) {
		ReadFrame inner = enter(TYPE_ARRAY, this.dialect, false);
		inner.elements = elements;
		return inner;
	}

	ReadFrame object(MapTerm map, Dialect inside) {
		ReadFrame inner = enter(TYPE_OBJECT, inside, false);
		inner.map = map;
		return inner;
	}

	ReadFrame streamedArray() {
		return enter(TYPE_ARRAY, this.dialect, true);
	}

	ReadFrame streamedObject() {
		return enter(TYPE_OBJECT, this.dialect.insideMap(), true);
	}

	private ReadFrame enter(int type, Dialect dialect, boolean streamed) {
		ReadFrame inner = this.child;
		if (inner == null) {
			inner = new ReadFrame(this, dialect);
			this.child = inner;
		}
		inner.reset(type, dialect, null);
		inner.streamed = streamed;
		inner.boundKeys = null;
		return inner;
	}

	@Nullable Term nextElement() {
		return (this._index + 1 < this.elements.size()) ? this.elements.get(++this._index) : null;
	}

	@Nullable Term nextKey() {
		return (this._index + 1 < this.map.size()) ? this.map.keyAt(++this._index) : null;
	}

	/** Tells whether a map that is not streamed has a key of this text. */
	boolean hasKey(String name) {
		return IntStream.range(0, this.map.size()).anyMatch((index) -> name.equals(Texts.of(this.map.keyAt(index))));
	}

	Term value() {
		return this.map.valueAt(this._index);
	}

	void countElement() {
		this._index++;
	}

	/** Counts an entry, and tells whether its key is new to the map. */
	boolean countStreamedKey(Term key) {
		if (this.streamedKeys == null) {
			this.streamedKeys = new SeenKeys();
		}
		return this.streamedKeys.add(++this._index, key);
	}

	/** Tells whether a key is new: terms that differ may well be one key in Java. */
	boolean admit(@Nullable Object key, boolean guarded) {
		if (this.boundKeys == null) {
			this.boundKeys = new HashSet<>();
			this.guard = guarded ? new CollisionGuard() : null;
		}
		if (this.guard != null) {
			this.guard.beforeAdding(key);
		}
		return this.boundKeys.add(key);
	}

	@Override
	public @Nullable ReadFrame getParent() {
		return this.parent;
	}

}
