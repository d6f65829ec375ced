package io.bertgateway.core;

import java.util.Arrays;
import java.util.List;

import org.jspecify.annotations.Nullable;

/**
 * A closure, as it was read. It is only data: it can be compared and written back, and
 * nothing here calls it.
 */
public final class FunTerm implements Term {

	/** The arity, the module's MD5 and the fun's index. */
	static final int SIGNATURE_SIZE = 21;

	final byte[] signature;

	private final AtomTerm module;

	final int oldIndex;

	final int oldUniq;

	private final PidTerm creator;

	final Term[] freeVariables;

	FunTerm(byte[] signature, AtomTerm module, int oldIndex, int oldUniq, PidTerm creator, Term[] freeVariables) {
		this.signature = signature;
		this.module = module;
		this.oldIndex = oldIndex;
		this.oldUniq = oldUniq;
		this.creator = creator;
		this.freeVariables = freeVariables;
	}

	public AtomTerm module() {
		return this.module;
	}

	public int arity() {
		return this.signature[0] & 0xFF;
	}

	/** Returns the process that made the fun. */
	public PidTerm creator() {
		return this.creator;
	}

	/** Returns the values that the fun has captured. */
	public List<Term> freeVariables() {
		return TermArrays.view(this.freeVariables);
	}

	int index() {
		return Bytes.i32(this.signature, SIGNATURE_SIZE - 4);
	}

	@Override
	public TermKind kind() {
		return TermKind.FUN;
	}

	@Override
	public boolean equals(@Nullable Object other) {
		return other instanceof FunTerm that && TermOrder.MAP_KEY.compare(this, that) == 0;
	}

	@Override
	public int hashCode() {
		return 31 * (this.module.hashCode() + this.oldUniq) + Arrays.hashCode(this.freeVariables);
	}

	@Override
	public String toString() {
		return TermPrinter.print(this);
	}

}
