package io.bertgateway.core;

import java.util.Objects;

/**
 * The identifier of an Erlang process. Its numbers are unsigned and have 32 bits.
 *
 * @param node the node that the process runs on
 * @param id the low part of the process's number
 * @param serial the high part of the process's number
 * @param creation tells the node from earlier ones of its name
 */
public record PidTerm(AtomTerm node, int id, int serial, int creation) implements Term {

	public PidTerm {
		Objects.requireNonNull(node, "node");
	}

	@Override
	public TermKind kind() {
		return TermKind.PID;
	}

	@Override
	public String toString() {
		return TermPrinter.print(this);
	}

}
