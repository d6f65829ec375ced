package io.bertgateway.rpc.client;

import io.bertgateway.core.Term;
import io.bertgateway.core.TupleTerm;

/** The shapes of BERT-RPC's packets. */
final class Packets {

	static final Term CALL = Term.atom("call");

	static final Term CAST = Term.atom("cast");

	static final Term SUBSCRIBE = Term.atom("subscribe");

	static final Term CANCEL = Term.tuple(Term.atom("cancel"));

	static final Term STREAM = info("stream");

	private static final Term MUX = Term.atom("mux");

	private static final Term MORE = Term.atom("more");

	private Packets() {
	}

	static Term info(String command, Term... options) {
		return Term.tuple(Term.atom("info"), Term.atom(command), Term.list(options));
	}

	static Term mux(long id, Term packet) {
		return Term.tuple(MUX, Term.integer(id), packet);
	}

	static Term more(long credit) {
		return Term.tuple(MORE, Term.integer(credit));
	}

	/** Tells whether a term is a tuple of this size that starts with this atom. */
	static boolean is(Term packet, String tag, int size) {
		return packet instanceof TupleTerm tuple && tuple.isTagged(tag, size);
	}

	static boolean isInfo(Term packet, String command) {
		return is(packet, "info", 3) && field(packet, 1).isAtom(command);
	}

	static Term field(Term packet, int index) {
		return packet.asTuple().get(index);
	}

}
