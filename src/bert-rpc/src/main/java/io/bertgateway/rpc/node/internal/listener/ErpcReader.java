package io.bertgateway.rpc.node.internal.listener;

import java.util.Map;

import org.jspecify.annotations.Nullable;

import io.bertgateway.core.AtomTerm;
import io.bertgateway.core.BertReader;
import io.bertgateway.core.Limits;
import io.bertgateway.core.ListTerm;
import io.bertgateway.core.Tag;
import io.bertgateway.core.Term;
import io.bertgateway.core.TermException;
import io.bertgateway.rpc.BertError;
import io.bertgateway.rpc.internal.dispatch.BuiltInNames;
import io.bertgateway.rpc.internal.dispatch.Errors;
import io.bertgateway.rpc.internal.dispatch.Refusal;
import io.bertgateway.rpc.internal.flow.Account;
import io.bertgateway.rpc.internal.flow.Budget;
import io.bertgateway.rpc.internal.flow.Lease;
import io.bertgateway.rpc.internal.flow.TermSize;
import io.bertgateway.rpc.internal.protocol.Request;

/**
 * Reads the arguments with which {@code erpc} spawns {@code execute_call(Tag, M, F, A)}
 * or {@code execute_cast(M, F, A)}.
 */
final class ErpcReader {

	private static final Term EXECUTE_CALL = Term.tuple(Term.atom("erpc"), Term.atom("execute_call"), Term.integer(4));

	private static final Term EXECUTE_CAST = Term.tuple(Term.atom("erpc"), Term.atom("execute_cast"), Term.integer(3));

	/** An estimate of the heap that a process takes besides the terms of its request. */
	private static final int HEAP_PER_PROCESS = 600;

	/** {@code erpc}'s own tag is a reference. */
	private static final int MAX_TAG = 1024;

	/** The version, and the tag and length of a list. */
	private static final int BEFORE_TAG = 6;

	private static final BertReader TAG_READER = BertReader.builder()
		.limits(Limits.builder().maxMessageSize(MAX_TAG).build())
		.build();

	private static final Request MALFORMED = new Request.Invalid(
			BertError.protocol(400, "Expected a module and a function as atoms, and the arguments as a proper list"));

	private static final Request NO_LOGIN = new Request.Invalid(BertError.protocol(400,
			"A node's login is its cookie: Auth.auth would log in all of the node's processes"));

	private final BertReader reader;

	private final Map<String, AtomTerm> aliases;

	private final Budget budget;

	ErpcReader(Limits limits, Map<String, AtomTerm> aliases, Budget budget) {
		this.reader = BertReader.builder().limits(limits).build();
		this.aliases = aliases;
		this.budget = budget;
	}

	/**
	 * Returns null if the process is not one of {@code erpc}.
	 * @param entry the {@code {Module, Function, Arity}} to spawn
	 * @param offset where its arguments start in the frame
	 */
	@Nullable ErpcRequest read(Term entry, Frame frame, int offset) {
		boolean call = entry.equals(EXECUTE_CALL);
		Term tag = call ? readTag(frame.bytes(), offset) : null;
		if (tag == null && !entry.equals(EXECUTE_CAST)) {
			return null;
		}
		Lease lease = Lease.empty(this.budget);
		BertError error = frame.refusal();
		try {
			if (error == null) {
				return new ErpcRequest(tag, requestOf(decode(frame.bytes(), offset, lease), call), lease);
			}
		}
		catch (TermException ex) {
			error = Errors.unreadable(ex);
		}
		catch (Refusal ex) {
			error = ex.error();
		}
		lease.close();
		return new ErpcRequest(tag, new Request.Invalid(error), lease);
	}

	/** The tag is read by itself, since it is needed when the rest cannot be read. */
	private static @Nullable Term readTag(byte[] frame, int offset) {
		if (frame.length - offset <= BEFORE_TAG || frame[offset + 1] != Tag.LIST.code()) {
			return null;
		}
		int start = offset + BEFORE_TAG - 1;
		byte before = frame[start];
		// The byte before it stands in for the version.
		frame[start] = frame[offset];
		try {
			return TAG_READER.readFirst(frame, start, frame.length - start).term();
		}
		catch (TermException ex) {
			return null;
		}
		finally {
			frame[start] = before;
		}
	}

	/** The reader reserves for the worst case, so a small message is measured after. */
	private Term decode(byte[] frame, int offset, Lease lease) {
		int length = frame.length - offset;
		if (length > Account.ALLOWANCE || (length > 1 && frame[offset + 1] != Tag.LIST.code())) {
			grow(lease, HEAP_PER_PROCESS);
			return this.reader.read(frame, offset, length, (heap) -> grow(lease, heap));
		}
		Term term = this.reader.read(frame, offset, length);
		grow(lease, HEAP_PER_PROCESS + TermSize.onHeap(term, length));
		return term;
	}

	private static void grow(Lease lease, long heap) {
		if (!lease.tryGrow(heap)) {
			throw new Refusal(Errors.NO_ROOM_FOR_TERMS);
		}
	}

	private Request requestOf(Term payload, boolean call) {
		int first = call ? 1 : 0;
		if (!(payload instanceof ListTerm list && list.size() == first + 3 && list.get(first) instanceof AtomTerm name
				&& list.get(first + 1) instanceof AtomTerm function
				&& list.get(first + 2) instanceof ListTerm arguments)) {
			return MALFORMED;
		}
		AtomTerm module = this.aliases.getOrDefault(name.name(), name);
		if (module.isAtom(BuiltInNames.AUTH_MODULE)) {
			return NO_LOGIN;
		}
		return call ? new Request.Call(module, function, arguments.elements())
				: new Request.Cast(module, function, arguments.elements());
	}

}
