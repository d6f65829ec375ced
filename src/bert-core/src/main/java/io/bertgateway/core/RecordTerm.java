package io.bertgateway.core;

import java.util.Objects;

import org.jspecify.annotations.Nullable;

/**
 * A native record of OTP 29. A classic Erlang record is a {@link TupleTerm}.
 *
 * @param module the module that defines the record
 * @param name the record's name
 * @param flags the flags as on the wire: 1 if the module exports the record, else 0
 * @param fields the values by the atoms that name them, in the order of the definition
 */
public record RecordTerm(AtomTerm module, AtomTerm name, int flags, MapTerm fields) implements Term {

	public RecordTerm {
		Objects.requireNonNull(module, "module");
		Objects.requireNonNull(name, "name");
		if (flags != 0 && flags != 1) {
			throw new IllegalArgumentException("A record's flags are 0 or 1, not " + flags);
		}
		for (int i = 0; i < fields.size(); i++) {
			if (!(fields.keyAt(i) instanceof AtomTerm)) {
				throw new IllegalArgumentException("A field's name is an atom, not " + fields.keyAt(i).toString(60));
			}
		}
	}

	@Override
	public TermKind kind() {
		return TermKind.RECORD;
	}

	@Override
	public boolean equals(@Nullable Object other) {
		return other instanceof RecordTerm that && TermOrder.MAP_KEY.compare(this, that) == 0;
	}

	@Override
	public int hashCode() {
		return 31 * this.name.hashCode() + this.fields.hashCode();
	}

	@Override
	public String toString() {
		return TermPrinter.print(this);
	}

}
