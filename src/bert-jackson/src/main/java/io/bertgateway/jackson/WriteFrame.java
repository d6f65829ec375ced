package io.bertgateway.jackson;

import java.util.function.UnaryOperator;

import org.jspecify.annotations.Nullable;

import io.bertgateway.core.Dialect;
import io.bertgateway.core.Term;

/** A container that the generator is inside of. Siblings share one instance in turn. */
final class WriteFrame extends Frame {

	private final @Nullable WriteFrame parent;

	private @Nullable WriteFrame child;

	/** How many terms of the current map entry are announced and yet to be written. */
	private int due;

	/**
	 * What becomes of the container once it is whole, unless it is written as it comes.
	 */
	@Nullable UnaryOperator<Term> reshape;

	/** Where a reshaped container goes. */
	@Nullable TermSink outerSink;

	WriteFrame(@Nullable WriteFrame parent, Dialect dialect) {
		super(parent, dialect);
		this.parent = parent;
	}

	WriteFrame enter(boolean object, @Nullable Object value) {
		WriteFrame inner = this.child;
		if (inner == null) {
			inner = new WriteFrame(this, this.dialect);
			this.child = inner;
		}
		inner.reset(object ? TYPE_OBJECT : TYPE_ARRAY, object ? this.dialect.insideMap() : this.dialect, value);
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

}
