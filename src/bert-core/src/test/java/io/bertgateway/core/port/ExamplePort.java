package io.bertgateway.core.port;

import java.io.IOException;
import java.util.Map;

import io.bertgateway.core.Term;

/**
 * The program that Erlang starts. Its arguments are what it serves, the packet size, the
 * channel and the level of compression.
 */
public final class ExamplePort {

	private ExamplePort() {
	}

	public static void main(String[] args) throws IOException {
		PortHandlers calc = PortHandlers.builder()
			.add("sum", 2,
					(terms) -> Term
						.integer(terms.get(0).asInteger().longValue() + terms.get(1).asInteger().longValue()))
			.add("echo", Term::list)
			.build();
		switch (args[0]) {
			case "manual" -> {
				try (ErlangPort port = ErlangPort.builder().packet(2).openStandardStreams()) {
					calc.serve(port);
				}
			}
			case "plain" -> {
				try (ErlangPort port = ErlangPort.builder().openStandardStreams()) {
					for (Term term = port.receive(); term != null; term = port.receive()) {
						port.send(Term.tuple(Term.atom("got"), term));
					}
				}
			}
			case "worker" -> {
				new PortWorker(Map.of("calc", calc)).serve();
			}
			default -> serve(calc,
					ErlangPort.builder().packet(Integer.parseInt(args[0])).compression(Integer.parseInt(args[2])),
					args[1]);
		}
	}

	private static void serve(PortHandlers handlers, ErlangPort.Builder builder, String channel) throws IOException {
		try (ErlangPort port = channel.equals("use_stdio") ? builder.openStandardStreams()
				: builder.openDescriptors()) {
			if (channel.equals("use_stdio")) {
				System.out.println("This must not reach the port");
			}
			handlers.serve(port);
		}
	}

}
