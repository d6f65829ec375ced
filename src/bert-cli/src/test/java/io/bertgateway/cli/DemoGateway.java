package io.bertgateway.cli;

import java.net.InetAddress;
import java.util.List;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.atomic.AtomicInteger;

import io.netty.buffer.Unpooled;
import io.netty.handler.codec.http.websocketx.BinaryWebSocketFrame;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;
import reactor.netty.DisposableServer;
import reactor.netty.http.server.HttpServer;

import io.bertgateway.core.BertReader;
import io.bertgateway.core.BertWriter;
import io.bertgateway.core.Dialect;
import io.bertgateway.core.Term;
import io.bertgateway.rpc.module.BertResult;
import io.bertgateway.rpc.module.FunctionSignature;
import io.bertgateway.rpc.module.Identity;
import io.bertgateway.rpc.module.RpcFunction;
import io.bertgateway.rpc.module.RpcModule;
import io.bertgateway.rpc.server.Gateway;
import io.bertgateway.rpc.server.TcpListener;
import io.bertgateway.rpc.worker.internal.ErnieAdmin;

import static io.bertgateway.core.Term.atom;
import static io.bertgateway.core.Term.binary;
import static io.bertgateway.core.Term.integer;

/** A gateway on loopback with the functions that the manual's examples call. */
final class DemoGateway implements AutoCloseable {

	private final BlockingQueue<Term> notes = new LinkedBlockingQueue<>();

	private final Gateway gateway;

	private final TcpListener listener;

	DemoGateway() {
		RpcModule calc = (name, arity) -> name.equals("sum")
				? (call) -> Mono.just(BertResult
					.of(integer(call.arguments().stream().mapToLong((term) -> term.asInteger().longValue()).sum())))
				: null;
		Identity member = Identity.of(() -> "calc", List.of(Identity.moduleAuthority("CalcPrivate")));
		this.gateway = Gateway.builder()
			.module("CalcPublic", calc)
			.module("CalcPrivate", calc)
			.module("Demo", new Demo())
			.module(ErnieAdmin.MODULE,
					new ErnieAdmin(List.of(new ErnieAdmin.Handler("shop", null)), () -> this.notes.add(atom("halt"))))
			.publicModules("CalcPublic", "Demo", ErnieAdmin.MODULE)
			.authenticator((token, current, address) -> token.equals(binary("calc_auth_token")) ? Mono.just(member)
					: Mono.empty())
			.build();
		this.listener = listener().build().start();
	}

	TcpListener.Builder listener() {
		return this.gateway.listener().address(InetAddress.getLoopbackAddress()).port(0);
	}

	String address() {
		return "tcp://127.0.0.1:" + this.listener.port();
	}

	/** Returns the arguments that {@code Demo.note} has been given. */
	BlockingQueue<Term> notes() {
		return this.notes;
	}

	/** Serves the gateway's two web routes, which in an application are Spring's. */
	DisposableServer web() {
		return HttpServer.create()
			.host("127.0.0.1")
			.port(0)
			.route((routes) -> routes
				.ws("/bert/ws",
						(in, out) -> out.sendObject(converse(in.aggregateFrames().receive().asByteArray())
							.map((bytes) -> new BinaryWebSocketFrame(Unpooled.wrappedBuffer(bytes)))))
				.post("/bert/rpc",
						(in, out) -> out.header("Content-Type", "application/x-bert")
							.sendByteArray(converse(in.receive().aggregate().asByteArray().flux()).next())))
			.bindNow();
	}

	private Flux<byte[]> converse(Flux<byte[]> requests) {
		return this.gateway.converse(Identity.ANONYMOUS, Dialect.BERT, requests.map(BertReader.create()::read))
			.map(BertWriter.of(Dialect.BERT)::write);
	}

	@Override
	public void close() {
		this.gateway.close();
	}

	private final class Demo implements RpcModule {

		private final AtomicInteger calls = new AtomicInteger();

		@Override
		public RpcFunction find(String name, int arity) {
			return (call) -> switch (name) {
				case "count" -> Mono.just(new BertResult.Items(
						Flux.range(1, call.arguments().get(0).asInteger().intValue()).map(Term::integer)));
				case "note" -> Mono.just(BertResult.of(integer(0)))
					.doOnNext((result) -> DemoGateway.this.notes.addAll(call.arguments()));
				case "once" -> (this.calls.getAndIncrement() == 0) ? Mono.just(BertResult.of(atom("ok")))
						: Mono.error(new IllegalStateException("spent\033[2J"));
				default -> Mono.never();
			};
		}

		@Override
		public List<FunctionSignature> signatures() {
			return List.of(new FunctionSignature("count", List.of(new FunctionSignature.Parameter("N", "integer()")),
					"integer()", true), new FunctionSignature("note", null, "0", false));
		}

	}

}
