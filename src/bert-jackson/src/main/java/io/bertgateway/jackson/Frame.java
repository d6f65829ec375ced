package io.bertgateway.jackson;

import org.jspecify.annotations.Nullable;
import tools.jackson.core.TokenStreamContext;

import io.bertgateway.core.Dialect;

/** What Jackson asks of a container that is being read or written. */
abstract class Frame extends TokenStreamContext {

	/** The conventions that hold for the contents. */
	Dialect dialect;

	@Nullable String name;

	private @Nullable Object currentValue;

	Frame(@Nullable Frame parent, Dialect dialect) {
		super(TYPE_ROOT, -1);
		this._nestingDepth = (parent != null) ? parent._nestingDepth + 1 : 0;
		this.dialect = dialect;
	}

	/** Makes this the frame of a new container. */
	final void reset(int type, Dialect dialect, @Nullable Object value) {
		this._type = type;
		this._index = -1;
		this.dialect = dialect;
		this.name = null;
		this.currentValue = value;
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
