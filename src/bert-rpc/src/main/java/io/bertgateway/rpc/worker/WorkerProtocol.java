package io.bertgateway.rpc.worker;

import java.net.ProtocolException;
import java.util.ArrayList;
import java.util.List;
import java.util.function.LongConsumer;

import io.bertgateway.core.AtomTerm;
import io.bertgateway.core.BertReader;
import io.bertgateway.core.BertWriter;
import io.bertgateway.core.Dialect;
import io.bertgateway.core.Limits;
import io.bertgateway.core.Term;
import io.bertgateway.core.TermException;
import io.bertgateway.rpc.BertProxyException;
import io.bertgateway.rpc.BertRpcException;
import io.bertgateway.rpc.BertServerException;
import io.bertgateway.rpc.internal.flow.Lease;
import io.bertgateway.rpc.internal.peer.Bert1;
import io.bertgateway.rpc.internal.peer.Incoming;
import io.bertgateway.rpc.internal.protocol.Request;
import io.bertgateway.rpc.internal.protocol.Requests;
import io.bertgateway.rpc.internal.protocol.Response;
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

	Request.Invocation request(BertCall call) {
		if (call.input() != null) {
			// Only a shadow that reads streams, and has declined, lets one get this far.
			throw new BertServerException(422, call.describe() + " reads no byte stream");
		}
		String place = "";
		try {
			AtomTerm module = Bert1.atom(this.module);
			AtomTerm function = Bert1.atom(Term.atom(call.function()));
			List<Term> arguments = new ArrayList<>();
			for (Term argument : call.arguments()) {
				place = "argument " + (arguments.size() + 1) + " of ";
				arguments.add(Bert1.convert(argument, call.dialect(), Dialect.BERT, this.binaryStrings));
			}
			return isCast(call) ? new Request.Cast(module, function, arguments)
					: new Request.Call(module, function, arguments);
		}
		catch (TermException ex) {
			throw new BertServerException(422, place + call.describe() + ": " + ex.getMessage());
		}
	}

	/**
	 * Writes a request, within a lease.
	 * @throws BertRpcException if it cannot be written, or there is no room
	 */
	byte[] encode(QueuedCall queued, Lease lease) {
		queued.memory.resizeRequest(lease, queued.memory.estimate(queued.request.arguments()));
		try {
			byte[] packet = WRITER.write(Requests.toTerm(queued.request));
			queued.memory.resizeRequest(lease, packet.length);
			return packet;
		}
		catch (TermException ex) {
			throw new BertServerException(422, queued.call.describe() + ": " + ex.getMessage());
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
	BertResult result(byte[] packet, BertCall call, LongConsumer allocation) throws ProtocolException {
		Incoming answer;
		try {
			answer = Incoming.of(this.reader.read(packet, 0, packet.length, allocation));
		}
		catch (TermException ex) {
			throw new ProtocolException("sent an unreadable answer: " + ex.getMessage());
		}
		if (isCast(call)) {
			return OK;
		}
		if (answer.id() == null && answer.response() instanceof Response.Reply reply) {
			return BertResult.of(convert(reply.result(), call));
		}
		if (answer.id() == null && answer.error() != null) {
			throw answer.toException();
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
