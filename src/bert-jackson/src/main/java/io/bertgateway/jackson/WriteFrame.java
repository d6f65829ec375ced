package io.bertgateway.jackson;

import org.jspecify.annotations.Nullable;
import tools.jackson.core.TokenStreamContext;

import io.bertgateway.core.Dialect;

/** A container that the generator is inside of. Siblings share one instance in turn. */
final class WriteFrame extends TokenStreamContext {

	private final @Nullable WriteFrame parent;

	private @Nullable WriteFrame child;

	/** The conventions that hold for the contents. */
	Dialect dialect;

	private @Nullable String name;

	private @Nullable Object currentValue;

	/** How many terms of the current map entry are announced and yet to be written. */
	private int due;

	WriteFrame(@Nullable WriteFrame parent, Dialect dialect) {
		super(TYPE_ROOT, -1);
		this._nestingDepth = (parent != null) ? parent._nestingDepth + 1 : 0;
		this.parent = parent;
		this.dialect = dialect;
	}

	WriteFrame enter(boolean object, @Nullable Object value) {
		WriteFrame inner = this.child;
		if (inner == null) {
			inner = new WriteFrame(this, this.dialect);
			this.child = inner;
		}
		inner._type = object ? TYPE_OBJECT : TYPE_ARRAY;
		inner._index = -1;
		inner.dialect = object ? this.dialect.insideMap() : this.dialect;
		inner.name = null;
		inner.currentValue = value;
		inner.due = 0;
		return inner;
	}

	/** Starts an entry of which so many terms will follow, if one may start here. */
	boolean startEntry(@Nullable String name, int terms) {
		if (!inObject() || this.due != 0) {
			return false;
		}
		this.name = name;
		this.due = terms;
		this._index++;
		return true;
	}

	/** Counts a value, if one may stand here. */
	boolean startValue() {
		if (inObject()) {
			return this.due-- > 0;
		}
		this._index++;
		return true;
	}

	boolean isBetweenEntries() {
		return this.due == 0;
	}

	@Override
	public @Nullable WriteFrame getParent() {
		return this.parent;
	}

	@Override
	public @Nullable String currentName() {
		return this.name;
	}

	@Override
	public @Nullable Object currentValue() {
		return this.currentValue;
	}

	@Override
	public void assignCurrentValue(@Nullable Object value) {
		this.currentValue = value;
	}

}
