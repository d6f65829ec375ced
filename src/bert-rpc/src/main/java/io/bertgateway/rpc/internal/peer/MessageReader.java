package io.bertgateway.rpc.internal.peer;

import java.util.List;
import java.util.function.LongConsumer;

import org.jspecify.annotations.Nullable;

import io.bertgateway.core.BertReader;
import io.bertgateway.core.Term;
import io.bertgateway.rpc.internal.protocol.Responses;

/** Reads the bytes of one message from a server. */
@FunctionalInterface
public interface MessageReader {

	/** Returns a reader of messages that hold one packet of BERT-RPC. */
	static MessageReader of(BertReader reader) {
		return (bytes, length, allocation) -> List.of(Incoming.of(reader.read(bytes, 0, length, allocation)));
	}

	/** Returns the packets, and tells of each term's heap before it is allocated. */
	List<Incoming> read(byte[] bytes, int length, LongConsumer allocation);

	/** Returns the Id that the first bytes show, or null for a plain packet. */
	default @Nullable Term idOf(byte[] head, int length) {
		return Responses.idOf(head, length);
	}

}
