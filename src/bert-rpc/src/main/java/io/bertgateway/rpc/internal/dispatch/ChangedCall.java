package io.bertgateway.rpc.internal.dispatch;

import java.net.InetSocketAddress;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.Map;

import io.micrometer.observation.transport.Kind;
import org.jspecify.annotations.Nullable;
import reactor.core.publisher.Flux;

import io.bertgateway.core.Dialect;
import io.bertgateway.core.Term;
import io.bertgateway.rpc.module.BertCall;
import io.bertgateway.rpc.module.CallClock;
import io.bertgateway.rpc.module.Identity;

/** A call as an interceptor or a delegating module passes it on. */
record ChangedCall(Call original, String function, List<Term> arguments) implements BertCall {

	ChangedCall {
		if (arguments.size() != original.arguments().size()) {
			throw new IllegalArgumentException(original.describe() + " cannot take " + arguments.size() + " arguments");
		}
	}

	@Override
	public Kind kind() {
		return this.original.kind();
	}

	@Override
	public String module() {
		return this.original.module();
	}

	@Override
	public Dialect dialect() {
		return this.original.dialect();
	}

	@Override
	public Identity identity() {
		return this.original.identity();
	}

	@Override
	public @Nullable InetSocketAddress remoteAddress() {
		return this.original.remoteAddress();
	}

	@Override
	public boolean lowPriority() {
		return this.original.lowPriority();
	}

	@Override
	public boolean hasCallback() {
		return this.original.hasCallback();
	}

	@Override
	public @Nullable Flux<ByteBuffer> input() {
		return this.original.input();
	}

	@Override
	public CallClock clock() {
		return this.original.clock();
	}

	@Override
	public Map<String, Object> attributes() {
		return this.original.attributes();
	}

	@Override
	public BertCall withFunction(String function) {
		return new ChangedCall(this.original, function, this.arguments);
	}

	@Override
	public BertCall withArguments(List<Term> arguments) {
		return new ChangedCall(this.original, this.function, List.copyOf(arguments));
	}

	/** Leaves out the arguments, which may be secret. */
	@Override
	public String toString() {
		return describe();
	}

}
