package io.bertgateway.core;

import java.util.Objects;

/**
 * The identifier of an Erlang port. Its numbers are unsigned.
 *
 * @param node the node that owns the port
 * @param id the port's number
 * @param creation tells the node from earlier ones of its name
 */
public record PortTerm(AtomTerm node, long id, int creation) implements Term {

	public PortTerm {
		Objects.requireNonNull(node, "node");
	}

	@Override
	public TermKind kind() {
		return TermKind.PORT;
	}

	@Override
	public String toString() {
		return TermPrinter.print(this);
	}

}
