package io.bertgateway.rpc.internal.dispatch;

import java.nio.ByteBuffer;

import org.jspecify.annotations.Nullable;
import reactor.core.publisher.Flux;

import io.bertgateway.rpc.BertError;
import io.bertgateway.rpc.internal.protocol.Request;

/**
 * What the transport and the info packets add to a request.
 *
 * @param carriesStreams whether it is a plain request on TCP
 * @param lowPriority whether it asked for Ernie's low priority
 * @param input its byte stream
 * @param callback where the result of a cast goes
 * @param trace where its trace comes from
 * @param refusal the error of a bad info packet
 */
public record CallOptions(boolean carriesStreams, boolean lowPriority, @Nullable Flux<ByteBuffer> input,
		Request.@Nullable Callback callback, TraceOrigin trace, @Nullable BertError refusal) {

	private static final CallOptions WITH_STREAMS = new CallOptions(true, false, null, null, TraceOrigin.NONE, null);

	private static final CallOptions WITHOUT_STREAMS = new CallOptions(false, false, null, null, TraceOrigin.NONE,
			null);

	/** Returns the options of a request that no info packet preceded. */
	public static CallOptions none(boolean carriesStreams) {
		return carriesStreams ? WITH_STREAMS : WITHOUT_STREAMS;
	}

	/** Returns these with the trace of the transport, unless a packet has given one. */
	public CallOptions orTracedFrom(TraceOrigin origin) {
		return (origin.equals(TraceOrigin.NONE) || !this.trace.equals(TraceOrigin.NONE)) ? this : new CallOptions(
				this.carriesStreams, this.lowPriority, this.input, this.callback, origin, this.refusal);
	}

}
