package io.bertgateway.cli.io;

import java.util.stream.Collectors;
import java.util.stream.IntStream;

import io.bertgateway.core.BertWriter;
import io.bertgateway.core.Dialect;
import io.bertgateway.core.Limits;

/** How the command reads and writes its user's own data: without a server's limits. */
public final class Codec {

	public static final Limits UNLIMITED = Limits.NONE.toBuilder().maxDepth(Integer.MAX_VALUE).build();

	private Codec() {
	}

	/** Returns a writer that changes nothing in a term. */
	public static BertWriter exactWriter() {
		return BertWriter.builder().dialect(Dialect.ERLANG).limits(UNLIMITED).build();
	}

	/** Returns bytes as Erlang and Elixir write them: {@code <<131,97,1>>}. */
	public static String literal(byte[] bytes) {
		return IntStream.range(0, bytes.length)
			.mapToObj((i) -> Integer.toString(Byte.toUnsignedInt(bytes[i])))
			.collect(Collectors.joining(",", "<<", ">>"));
	}

}
