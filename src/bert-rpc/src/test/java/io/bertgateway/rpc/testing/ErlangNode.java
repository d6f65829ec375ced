package io.bertgateway.rpc.testing;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Base64;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;

import io.bertgateway.core.BertReader;
import io.bertgateway.core.Term;
import io.bertgateway.core.TupleTerm;
import io.bertgateway.testing.Peer;

/**
 * A node on loopback that evaluates what a test gives it, each time in a new process. It
 * has the cookie {@code biscuit}, and starts no EPMD.
 */
public final class ErlangNode implements AutoCloseable {

	public static final String COOKIE = "biscuit";

	private static final String MARK = "result:";

	private static final String LOOP = """
			Evaluate = fun
			    (<<"erlang ", Code/binary>>) ->
			        {ok, Tokens, _} = erl_scan:string(unicode:characters_to_list(Code) ++ "."),
			        {ok, Expressions} = erl_parse:parse_exprs(Tokens),
			        element(2, erl_eval:exprs(Expressions, []));
			    (<<"elixir ", Code/binary>>) ->
			        element(1, 'Elixir.Code':eval_string(Code))
			end,
			Loop = fun Next() ->
			    case io:get_line("") of
			        eof -> halt();
			        Line ->
			            {_, Monitor} = spawn_monitor(fun() ->
			                exit(try {ok, Evaluate(base64:decode(Line))} catch Class:Reason -> {Class, Reason} end)
			            end),
			            receive {'DOWN', Monitor, _, _, Outcome} ->
			                io:format("~nresult:~s~n", [base64:encode(term_to_binary(Outcome))])
			            end,
			            Next()
			    end
			end,
			Loop().""";

	private final Process process;

	private final BlockingQueue<String> results = new LinkedBlockingQueue<>();

	private final Queue<String> output = new ConcurrentLinkedQueue<>();

	private ErlangNode(ProcessBuilder command, int epmdPort, boolean ipv6) {
		command.environment().put("ERL_EPMD_PORT", String.valueOf(epmdPort));
		command.environment()
			.merge("ERL_FLAGS", " -start_epmd false -kernel inet_dist_use_interface "
					+ (ipv6 ? "{0,0,0,0,0,0,0,1} -proto_dist inet6_tcp" : "{127,0,0,1}"), String::concat);
		try {
			this.process = command.redirectErrorStream(true).start();
		}
		catch (IOException ex) {
			throw new UncheckedIOException(ex);
		}
		Thread reader = new Thread(this::readOutput);
		reader.setDaemon(true);
		reader.start();
	}

	/** Starts a node of {@code Peer.ERL} or {@code Peer.NEWEST_ERL}. */
	public static ErlangNode erlang(Peer erl, String name, int epmdPort, Object... flags) {
		List<Object> arguments = new ArrayList<>(
				List.of(nameFlag(name), name, "-setcookie", COOKIE, "-noshell", "-eval", LOOP));
		arguments.addAll(List.of(flags));
		return new ErlangNode(erl.command(arguments.toArray()), epmdPort, name.contains(":")).whenUp();
	}

	/** Starts a node of {@code Peer.ELIXIR} or {@code Peer.NEWEST_ELIXIR}. */
	public static ErlangNode elixir(Peer elixir, String name, int epmdPort) {
		ProcessBuilder command = elixir.command("-" + nameFlag(name), name, "--cookie", COOKIE, "-e", """
				{:ok, tokens, _} = :erl_scan.string(String.to_charlist(System.get_env("LOOP")))
				{:ok, expressions} = :erl_parse.parse_exprs(tokens)
				:erl_eval.exprs(expressions, [])""");
		command.environment().put("LOOP", LOOP);
		return new ErlangNode(command, epmdPort, name.contains(":")).whenUp();
	}

	private static String nameFlag(String name) {
		return name.matches(".*[.:].*") ? "-name" : "-sname";
	}

	private ErlangNode whenUp() {
		try {
			eval("ok");
			return this;
		}
		catch (RuntimeException | AssertionError ex) {
			close();
			throw ex;
		}
	}

	private void readOutput() {
		try (Stream<String> lines = this.process.inputReader(StandardCharsets.UTF_8).lines()) {
			lines.forEach((line) -> {
				if (line.startsWith(MARK)) {
					this.results.add(line.substring(MARK.length()));
				}
				else if (!line.isEmpty()) {
					this.output.add(line);
				}
			});
		}
		catch (UncheckedIOException ex) {
			this.output.add(ex.toString());
		}
		this.results.add("");
	}

	/** Returns the value of Erlang expressions, given without their full stop. */
	public Term eval(String expressions) {
		return run("erlang " + expressions);
	}

	public Term evalElixir(String code) {
		return run("elixir " + code);
	}

	private Term run(String request) {
		try {
			this.process.getOutputStream().write(Base64.getEncoder().encode(request.getBytes(StandardCharsets.UTF_8)));
			this.process.getOutputStream().write('\n');
			this.process.getOutputStream().flush();
			String result = this.results.poll(120, TimeUnit.SECONDS);
			if (result == null || result.isEmpty()) {
				throw new AssertionError(
						"The node hung or ended in " + request + "\n" + String.join("\n", this.output));
			}
			Term outcome = BertReader.create().readBase64(result);
			if (!(outcome instanceof TupleTerm ok && ok.isTagged("ok", 2))) {
				throw new AssertionError(request + "\nfailed with " + outcome + "\n" + String.join("\n", this.output));
			}
			return ok.get(1);
		}
		catch (IOException ex) {
			throw new UncheckedIOException(String.join("\n", this.output), ex);
		}
		catch (InterruptedException ex) {
			Thread.currentThread().interrupt();
			throw new IllegalStateException(ex);
		}
	}

	/** Compiles and loads a module. */
	public void load(String source) {
		eval("""
				{ok, Tokens, _} = erl_scan:string(%s),
				Split = fun Next([]) -> []; Next(Left) ->
				    {Form, [Dot | Rest]} = lists:splitwith(fun(Token) -> element(1, Token) /= dot end, Left),
				    {ok, Parsed} = erl_parse:parse_form(Form ++ [Dot]),
				    [Parsed | Next(Rest)]
				end,
				{ok, Module, Beam} = compile:forms(Split(Tokens)),
				{module, Module} = code:load_binary(Module, "test", Beam)""".formatted(Term.charList(source)));
	}

	@Override
	public void close() {
		this.process.destroyForcibly().onExit().join();
	}

}
