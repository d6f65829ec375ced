package io.bertgateway.rpc.internal.protocol;

import java.util.ArrayList;
import java.util.List;
import java.util.Objects;

import org.jspecify.annotations.Nullable;

import io.bertgateway.core.Term;
import io.bertgateway.core.TupleTerm;
import io.bertgateway.rpc.BertError;

/** Turns terms into responses and back. */
public final class Responses {

	private static final Term REPLY = Term.atom("reply");

	private static final Term NEXT = Term.atom("next");

	private static final Term NOREPLY = Term.tuple(Term.atom("noreply"));

	private static final Term DONE = Term.tuple(Term.atom("done"));

	private Responses() {
	}

	/** Reads any term. What is no response is {@link Response.Other}. */
	public static Envelope<Response> read(Term term) {
		if (term instanceof TupleTerm wrapper && wrapper.isTagged(Shapes.MUX, 3) && Shapes.isId(wrapper.get(1))) {
			return new Envelope<>(wrapper.get(1), readPacket(wrapper.get(2)));
		}
		return new Envelope<>(null, readPacket(term));
	}

	/** Returns the Id that the first bytes of a message show, if it is wrapped. */
	public static @Nullable Term idOf(byte[] head, int length) {
		return Requests.unreadable(head, length, Requests.NOT_A_REQUEST).id();
	}

	/** Reads a term where no wrapper is expected. */
	public static Response readPacket(Term term) {
		if (!(term instanceof TupleTerm packet)) {
			return new Response.Other(term);
		}
		if (packet.isTagged("reply", 2)) {
			return new Response.Reply(packet.get(1));
		}
		if (packet.isTagged("noreply", 1)) {
			return new Response.NoReply();
		}
		if (packet.isTagged("next", 2)) {
			return new Response.Next(packet.get(1));
		}
		if (packet.isTagged("done", 1)) {
			return new Response.Done();
		}
		if (packet.isTagged(Shapes.INFO, 3)) {
			return readInfo(packet);
		}
		BertError error = ErrorReader.read(packet);
		return (error != null) ? new Response.Failure(error) : new Response.Other(packet);
	}

	private static Response readInfo(TupleTerm packet) {
		Term command = packet.get(1);
		if (command.isAtom("cache")) {
			List<Term> options = Objects.requireNonNullElse(Shapes.elementsOf(packet.get(2)), List.of());
			Term access = Shapes.valueOf(options, "access");
			return new Response.Cache(access != null && access.isAtom("public"), Shapes.valueOf(options, "expiration"),
					Shapes.valueOf(options, "validation"));
		}
		if (command.isAtom("valid")) {
			return new Response.Valid();
		}
		return command.isAtom("stream") ? new Response.Stream() : new Response.OtherInfo(packet);
	}

	/** Writes a response, wrapped if it has an Id. */
	public static Term toTerm(@Nullable Term id, Response response) {
		return Shapes.wrap(id, toTerm(response));
	}

	public static Term toTerm(Response response) {
		if (response instanceof Response.Reply reply) {
			return Term.tuple(REPLY, reply.result());
		}
		if (response instanceof Response.Next next) {
			return Term.tuple(NEXT, next.item());
		}
		if (response instanceof Response.NoReply) {
			return NOREPLY;
		}
		if (response instanceof Response.Done) {
			return DONE;
		}
		if (response instanceof Response.Failure failure) {
			return failure.error().toTerm();
		}
		return (response instanceof Response.Other other) ? other.packet() : infoToTerm((Response.Info) response);
	}

	private static Term infoToTerm(Response.Info info) {
		if (info instanceof Response.Cache cache) {
			List<Term> options = new ArrayList<>();
			options.add(Shapes.option("access", Term.atom(cache.shared() ? "public" : "private")));
			if (cache.expiration() != null) {
				options.add(Shapes.option("expiration", cache.expiration()));
			}
			if (cache.validation() != null) {
				options.add(Shapes.option("validation", cache.validation()));
			}
			return Shapes.info("cache", options);
		}
		if (info instanceof Response.OtherInfo other) {
			return other.packet();
		}
		return Shapes.info((info instanceof Response.Valid) ? "valid" : "stream", List.of());
	}

}
