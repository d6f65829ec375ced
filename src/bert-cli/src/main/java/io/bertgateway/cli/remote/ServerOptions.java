package io.bertgateway.cli.remote;

import java.io.File;
import java.time.Duration;
import java.util.function.Consumer;
import java.util.function.UnaryOperator;
import java.util.logging.LogManager;

import javax.net.ssl.SSLException;

import io.netty.handler.ssl.SslContext;
import io.netty.handler.ssl.SslContextBuilder;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

import io.bertgateway.cli.io.CommandException;
import io.bertgateway.cli.io.ExitCode;
import io.bertgateway.cli.io.Terminal;
import io.bertgateway.cli.print.Syntax;
import io.bertgateway.core.Dialect;
import io.bertgateway.core.Limits;
import io.bertgateway.core.Term;
import io.bertgateway.core.TermException;
import io.bertgateway.rpc.BertRpcException;
import io.bertgateway.rpc.client.BertClient;
import io.bertgateway.rpc.client.BertConnectionException;

/** Which server a command talks to, and how. */
class ServerOptions {

	@Parameters(index = "0", paramLabel = "ADDRESS",
			description = "The server: tcp://HOST:PORT, tls://HOST:PORT, ws://HOST:PORT/bert/ws, http://HOST:PORT/bert/rpc, or the same with wss or https.")
	private String address = "";

	@Option(names = "--token", paramLabel = "TOKEN",
			description = "Log in with this token. Other users can see arguments, so prefer the variable BERT_TOKEN.")
	private @Nullable String token;

	@Option(names = "--token-term", paramLabel = "TERM",
			description = "Log in with a token in Erlang syntax, such as an atom or '{<<\"user\">>, <<\"password\">>}'.")
	private @Nullable String tokenTerm;

	@Option(names = "--dialect", paramLabel = "NAME",
			description = "Dialect to speak: bert (the default), bert-v2, bertgate, erlang, elixir or browser.")
	private Dialect dialect = Dialect.BERT;

	@Option(names = "--timeout", paramLabel = "TIME",
			description = "How long to wait for a connection or an answer, such as 500ms or 2m (default: 30s).")
	private Duration timeout = Duration.ofSeconds(30);

	@Option(names = "--cacert", paramLabel = "FILE",
			description = "Trust the certificates of this PEM file, not the system's.")
	private @Nullable File trusted;

	@Option(names = "--cert", paramLabel = "FILE", description = "Present the client certificate of this PEM file.")
	private @Nullable File certificate;

	@Option(names = "--key", paramLabel = "FILE", description = "The PEM file with its private key, in PKCS #8.")
	private @Nullable File key;

	@Mixin
	final Syntax syntax = new Syntax();

	Dialect dialect() {
		return this.dialect;
	}

	boolean isHttp() {
		return this.address.startsWith("http://") || this.address.startsWith("https://");
	}

	/** Runs a conversation, and words its failure for the user. */
	void talk(Terminal terminal, Consumer<BertClient> conversation) {
		try (BertClient client = connect(terminal, UnaryOperator.identity())) {
			conversation.accept(client);
		}
		catch (BertRpcException ex) {

			throw failure(ex);
		}
	}

	static CommandException failure(BertRpcException failure) {
		if (failure instanceof BertConnectionException) {
			return new CommandException(ExitCode.NO_ANSWER, failure.detail());
		}
		return CommandException.failed(CommandException.describe(failure));
	}

	BertClient connect(Terminal terminal, UnaryOperator<BertClient.Builder> settings) {
		if (this.timeout.isZero()) {
			throw CommandException.usage("--timeout must be more than 0");
		}
		// Failures reach the user as messages, so the libraries' logs would only repeat
		// them.
		LogManager.getLogManager().reset();
		try {
			BertClient.Builder builder = BertClient.builder()
				.address(this.address.contains("://") ? this.address : "tcp://" + this.address)
				.dialect(this.dialect)
				// The servers that speak the other dialects know no such announcement.
				.announceDialect(this.dialect.maps() == Dialect.Maps.NATIVE)
				.limits(Limits.NONE)
				.connectTimeout(this.timeout)
				.callTimeout(this.timeout);
			Term secret = token(terminal);
			if (secret != null) {
				builder.token(secret);
			}
			if (this.trusted != null || this.certificate != null || this.key != null) {
				builder.sslContext(sslContext());
			}
			return settings.apply(builder).build();
		}
		catch (IllegalArgumentException | SSLException ex) {
			throw CommandException.usage(CommandException.describe(ex));
		}
	}

	private @Nullable Term token(Terminal terminal) {
		if (this.tokenTerm == null) {
			String text = (this.token != null) ? this.token : terminal.variable("BERT_TOKEN");
			return (text != null) ? Term.binary(text) : null;
		}
		if (this.token != null) {
			throw CommandException.usage("Give --token or --token-term, not both");
		}
		try {
			return this.syntax.parse(this.tokenTerm);
		}
		catch (TermException | CommandException ex) {
			// The parser's message would quote the secret.
			throw CommandException.usage(this.syntax.isElixir() ? "--token-term is not an Elixir term"
					: "--token-term is not an Erlang term; for Elixir, give --elixir");
		}
	}

	private SslContext sslContext() throws SSLException {
		SslContextBuilder builder = SslContextBuilder.forClient();
		if (this.trusted != null) {
			builder.trustManager(this.trusted);
		}
		if (this.certificate != null) {
			builder.keyManager(this.certificate, (this.key != null) ? this.key : this.certificate);
		}
		else if (this.key != null) {
			throw CommandException.usage("--key needs --cert");
		}
		return builder.build();
	}

}
