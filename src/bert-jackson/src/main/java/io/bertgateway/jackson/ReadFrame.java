package io.bertgateway.jackson;

import java.util.HashSet;
import java.util.List;
import java.util.Set;

import org.jspecify.annotations.Nullable;
import tools.jackson.core.TokenStreamContext;

import io.bertgateway.core.Dialect;
import io.bertgateway.core.ListTerm;
import io.bertgateway.core.MapTerm;
import io.bertgateway.core.Term;

/** A container that the parser is inside of, and how far it has come. */
final class ReadFrame extends TokenStreamContext {
private final @Nullable ReadFrame parent;
/** The term as it was sent, which for a map may be a dict or a property list. */
final Term container;
/** The conventions that hold for the contents. */
final Dialect dialect;
private final List<Term> elements;
private final MapTerm map;
@Nullable String name;
/** Whether a key has been read and its value has not. */
boolean valueDue;
private @Nullable Object currentValue;
private @Nullable Set<@Nullable Object> keys;
private @Nullable CollisionGuard guard;

private ReadFrame(@Nullable ReadFrame parent, int type, Term container, Dialect dialect, List<Term> elements, MapTerm map) {
super(type, -1);
this._nestingDepth = (parent != null) ? parent._nestingDepth + 1 : 0;
this.parent = parent;
this.container = container;
this.dialect = dialect;
this.elements = elements;
this.map = map;
}

static ReadFrame root(Dialect dialect) {
return new ReadFrame(null, TYPE_ROOT, ListTerm.EMPTY, dialect, List.of(), MapTerm.EMPTY);
}

ReadFrame array(Term container, List<Term> elements) {
return new ReadFrame(this, TYPE_ARRAY, container, this.dialect, elements, MapTerm.EMPTY);
}

ReadFrame object(Term container, MapTerm map) {
Dialect inside = (container instanceof ListTerm) ? this.dialect : this.dialect.insideMap();
return new ReadFrame(this, TYPE_OBJECT, container, inside, List.of(), map);
}

@Nullable Term nextElement() {
return (this._index + 1 < this.elements.size()) ? this.elements.get(++this._index) : null;
}

@Nullable Term nextKey() {
return (this._index + 1 < this.map.size()) ? this.map.keyAt(++this._index) : null;
}

Term value() {
return this.map.valueAt(this._index);
}

/** Tells whether a key is new: terms that differ may well be one key in Java. */
boolean admit(@Nullable Object key, boolean guarded) {
if (this.keys == null) {
this.keys = new HashSet<>();
this.guard = guarded ? new CollisionGuard() : null;
}
if (this.guard != null) {
this.guard.beforeAdding(key);
}
return this.keys.add(key);
}

@Override
public @Nullable ReadFrame getParent() {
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
