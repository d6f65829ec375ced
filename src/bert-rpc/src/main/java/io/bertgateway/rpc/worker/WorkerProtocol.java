package io.bertgateway.rpc.worker;

import java.net.ProtocolException;
import java.util.ArrayList;
import java.util.List;

import io.bertgateway.core.AtomTerm;
import io.bertgateway.core.BertReader;
import io.bertgateway.core.BertWriter;
import io.bertgateway.core.Dialect;
import io.bertgateway.core.Limits;
import io.bertgateway.core.Term;
import io.bertgateway.core.TermException;
import io.bertgateway.core.TupleTerm;
import io.bertgateway.rpc.BertError;
import io.bertgateway.rpc.BertProxyException;
import io.bertgateway.rpc.BertRpcException;
import io.bertgateway.rpc.BertServerException;
import io.bertgateway.rpc.internal.peer.Bert1;
import io.bertgateway.rpc.internal.peer.ErrorReader;
import io.bertgateway.rpc.module.BertCall;
import io.bertgateway.rpc.module.BertResult;

/**
 * Turns a call into the packet that a worker reads, and its packet into a result.
 */
final class WorkerProtocol {

	/**
	 * The gateway has applied its limits, and BERT 1.0 spells a term at greater length.
	 */
	private static final BertWriter WRITER = BertWriter.builder().dialect(Dialect.BERT).limits(Limits.NONE).build();

	private static final BertResult OK = BertResult.of(Term.atom("ok"));

	private final AtomTerm module;

	private final BertReader reader;

	private final boolean binaryStrings;

	WorkerProtocol(String module, Limits limits, boolean binaryStrings) {
		this.binaryStrings = binaryStrings;
		this.module = Term.atom(module);
		this.reader = BertReader.builder().limits(limits).build();
	}

	long maxAnswerSize() {
		return Math.min(this.reader.limits().maxMessageSize(), Integer.MAX_VALUE - 16);
	}

	byte[] request(BertCall call) {
		if (call.input() != null) {
			// Only a shadow that reads streams, and has declined, lets one get this far.
			throw new BertServerException(422, call.describe() + " reads no byte stream");
		}
		String place = "";
		try {
			Term module = Bert1.atom(this.module);
			Term function = Bert1.atom(Term.atom(call.function()));
			List<Term> arguments = new ArrayList<>();
			for (Term argument : call.arguments()) {
				place = "argument " + (arguments.size() + 1) + " of ";
				arguments.add(Bert1.convert(argument, call.dialect(), Dialect.BERT, this.binaryStrings));
			}
			return WRITER
				.write(Term.tuple(Term.atom(isCast(call) ? "cast" : "call"), module, function, Term.list(arguments)));
		}
		catch (TermException ex) {
			throw new BertServerException(422, place + call.describe() + ": " + ex.getMessage());
		}
	}

	// A worker gives no result for a cast, and a callback needs one.
	private static boolean isCast(BertCall call) {
		return call.kind() == BertCall.Kind.CAST && !call.hasCallback();
	}

	/**
	 * Returns the result, or throws the worker's error.
	 * @throws ProtocolException if the packet is no answer
	 */
	BertResult result(byte[] packet, BertCall call) throws ProtocolException {
		Term answer;
		try {
			answer = this.reader.read(packet);
		}
		catch (TermException ex) {
			throw new ProtocolException("sent an unreadable answer: " + ex.getMessage());
		}
		if (isCast(call)) {
			return OK;
		}
		if (answer instanceof TupleTerm reply && reply.isTagged("reply", 2)) {
			return BertResult.of(convert(reply.get(1), call));
		}
		BertError error = ErrorReader.read(answer);
		if (error != null) {
			throw BertRpcException.of(error);
		}
		throw new ProtocolException("sent neither a reply nor an error");
	}

	private static Term convert(Term result, BertCall call) {
		try {
			return call.dialect().convert(result, Dialect.BERT);
		}
		catch (TermException ex) {
			throw new BertProxyException(502,
					"The result of " + call.describe() + " cannot be converted: " + ex.getMessage());
		}
	}

}
